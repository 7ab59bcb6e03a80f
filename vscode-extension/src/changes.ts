/** "Slice My Changes": its commands, and the side view of the functions that a change affects. */

import * as vscode from "vscode";
import { canSlice, counted, fileName, placeName, report } from "./editor";
import type { AffectedFunction, Comparison, Impact } from "./protocol";
import type { Slicer } from "./slicer";
import { type Row, Tree } from "./tree";

/** Of each section, so that the next one stays in sight. */
const NEAREST_SHOWN = 5;

export class Changes {
  private shown: Impact | undefined;
  private readonly tree = new Tree("impact", () =>
    this.shown ? sectionRows(this.shown, this.slicer.pin?.changes?.revision) : [],
  );
  /** The view opens when the first answer to this comes. */
  private awaited: Comparison | undefined;
  private lastRevision = "main...";

  constructor(private readonly slicer: Slicer) {}

  listen(): vscode.Disposable[] {
    return [this.tree.view, this.slicer.changed.event(() => this.refresh())];
  }

  async slice(revision = "HEAD"): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const textDocument =
      document && canSlice(document) && !document.isUntitled
        ? { uri: document.uri.toString() }
        : undefined;
    this.awaited = { revision, textDocument };
    await this.slicer.pinChanges(this.awaited);
  }

  async askForRevision(): Promise<void> {
    const revision = await vscode.window.showInputBox({
      title: "Slice Changes Since",
      prompt: "A git revision. “main...” is where this branch left main.",
      value: this.lastRevision,
    });
    if (revision?.trim()) {
      this.lastRevision = revision.trim();
      await this.slice(this.lastRevision);
    }
  }

  private refresh(): void {
    const { impact, pin } = this.slicer;
    if (impact !== this.shown) {
      this.shown = impact;
      this.tree.view.message =
        impact?.complete === false ? "Incomplete: some code could not be analysed." : undefined;
      this.tree.refresh();
      if (impact && this.awaited && pin?.changes === this.awaited) {
        this.awaited = undefined;
        this.tree.open({ preserveFocus: true }).catch(report);
      }
    }
  }
}

/** A test that was itself changed is among the tests. */
function sectionRows({ functions, removed }: Impact, revision = "HEAD"): Row[] {
  const code = functions.filter((each) => !each.test);
  const gone = removed.map(({ name, uri }) => ({ label: name, description: fileName(uri) }));
  const sections: [label: string, icon: string, rows: Row[]][] = [
    ["Changed", "diff-modified", code.filter((each) => each.distance === 0).map(functionRow)],
    ["Affected", "arrow-right", code.filter((each) => each.distance > 0).map(functionRow)],
    ["Tests", "beaker", functions.filter((each) => each.test).map(functionRow)],
    ["Removed", "diff-removed", gone],
  ];
  return sections
    .filter(([, , rows]) => rows.length > 0)
    .map(([label, icon, rows]) => ({
      id: label,
      label,
      icon,
      description:
        counted(rows.length, "function") + (label === "Changed" ? ` since ${revision}` : ""),
      expanded: true,
      children: () => nearestFirst(rows, label),
    }));
}

function nearestFirst(rows: Row[], section: string): Row[] {
  const rest = rows.slice(NEAREST_SHOWN);
  const label = `${rest.length.toLocaleString("en")} more`;
  const more = { id: `${section} rest`, label, icon: "ellipsis", children: () => rest };
  return rest.length > 1 ? [...rows.slice(0, NEAREST_SHOWN), more] : rows;
}

function functionRow({ name, location, distance, grade }: AffectedFunction): Row {
  const steps = distance === 0 ? "changed" : `${counted(distance, "step")} away`;
  return {
    label: name,
    description: [steps, ...(grade === "value" ? [] : [grade]), placeName(location)].join(" · "),
    icon: "symbol-function",
    location,
  };
}
