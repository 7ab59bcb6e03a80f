/** "Why is this here?": the chain of dependences as a side view, and a link to it in hovers. */

import * as vscode from "vscode";
import { DOCUMENTS, Hint, placeName, setting } from "./editor";
import type { Location, Step } from "./protocol";
import { contains, locationAfter } from "./ranges";
import type { Server } from "./server";
import type { Slicer } from "./slicer";
import { KIND_ICONS, type Row, Tree } from "./tree";

export class Why implements vscode.HoverProvider {
  private steps: Step[] = [];
  private readonly tree = new Tree("chain", () => this.steps.map(stepRow));

  constructor(
    private readonly server: Server,
    private readonly slicer: Slicer,
  ) {}

  listen(): vscode.Disposable[] {
    return [
      this.tree.view,
      this.slicer.replaced.event(() => this.show([])),
      vscode.languages.registerHoverProvider(DOCUMENTS, this),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        for (const edit of this.steps.length > 0 ? contentChanges : []) {
          const uri = document.uri.toString();
          this.show(
            this.steps.map((step) => ({
              ...step,
              location: locationAfter(step.location, uri, edit),
            })),
          );
        }
      }),
    ];
  }

  async explain(about: Location): Promise<void> {
    await this.slicer.pinCurrent();
    const answer = await this.server.request("slicelens/why", { ...this.slicer.query(), about });
    this.show(answer?.steps ?? []);
    if (!answer?.steps.length) {
      throw new Hint("This code is not in the slice. Put the cursor on a lit value or condition.");
    }
    await this.tree.open({ preserveFocus: true });
  }

  /** The link is trusted, so it holds no text from the source. */
  provideHover(
    document: vscode.TextDocument,
    { line, character }: vscode.Position,
  ): vscode.Hover | undefined {
    const uri = document.uri.toString();
    const position = { line, character };
    if (
      !setting<boolean>("hover", true) ||
      this.slicer.pin?.kind === "changes" ||
      !this.slicer.file(uri)?.ranges.some((range) => contains(range, position))
    ) {
      return undefined;
    }
    const about: Location = { uri, range: { start: position, end: position } };
    const query = encodeURIComponent(JSON.stringify([about]))
      .replaceAll("(", "%28")
      .replaceAll(")", "%29");
    const link = new vscode.MarkdownString(
      `[Why is this in the slice?](command:slicelens.whyAt?${query})`,
    );
    link.isTrusted = { enabledCommands: ["slicelens.whyAt"] };
    return new vscode.Hover(link);
  }

  private show(steps: Step[]): void {
    this.steps = steps;
    this.tree.refresh();
  }
}

function stepRow({ text, plain, location, kind, guessed, reason }: Step): Row {
  const guess = guessed ? [`guess: ${reason}`] : [];
  return {
    label: text,
    description: [placeName(location), plain, ...guess].join(" · "),
    details: [placeName(location), plain, ...guess],
    icon: guessed ? "question" : (KIND_ICONS[kind] ?? "arrow-down"),
    warning: guessed,
    location,
  };
}
