/** Draws the slice in the visible editors. */

import * as vscode from "vscode";
import { setting, toRange } from "./editor";
import type { Location, Range } from "./protocol";
import type { Slicer } from "./slicer";

export class Decorations {
  private dimmed = dimming();
  /** Unlike dimmed code, it might matter under another configuration. */
  private readonly inactive = decoration({ opacity: "0.6", fontStyle: "italic" });
  private readonly lit = decoration({
    overviewRulerColor: new vscode.ThemeColor("slicelens.sliceRuler"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  private readonly criterion = decoration({
    backgroundColor: new vscode.ThemeColor("slicelens.criterionBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("slicelens.criterionBorder"),
    borderRadius: "2px",
    overviewRulerColor: new vscode.ThemeColor("slicelens.criterionBorder"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly chopStart = decoration({
    after: {
      contentText: "◂ chop from here",
      margin: "0 0.5em",
      color: new vscode.ThemeColor("slicelens.criterionBorder"),
    },
  });

  /** The slice and the chop's start as last drawn, to skip changes that affect neither. */
  private drawn: unknown[] = [];

  constructor(private readonly slicer: Slicer) {}

  listen(): vscode.Disposable[] {
    return [
      this.slicer.changed.event(() => {
        if (this.drawn[0] !== this.slicer.slice || this.drawn[1] !== this.slicer.chopStart) {
          this.draw();
        }
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("slicelens.dimOpacity")) {
          this.dimmed.dispose();
          this.dimmed = dimming();
          this.draw();
        }
      }),
      new vscode.Disposable(() =>
        [this.dimmed, this.inactive, this.lit, this.criterion, this.chopStart].forEach((type) =>
          type.dispose(),
        ),
      ),
    ];
  }

  private draw(): void {
    const { slice, chopStart } = this.slicer;
    this.drawn = [slice, chopStart];
    for (const editor of vscode.window.visibleTextEditors) {
      const uri = editor.document.uri.toString();
      const file = this.slicer.file(uri);
      const here = (places: Location[]) =>
        places.filter((place) => place.uri === uri).map(({ range }) => range);
      const set = (type: vscode.TextEditorDecorationType, ranges: Range[]) =>
        editor.setDecorations(type, ranges.map(toRange));
      set(this.dimmed, file?.dimmed ?? []);
      set(this.inactive, file?.inactive ?? []);
      set(this.lit, file?.overview.lines ?? []);
      set(this.criterion, here(slice?.criteria ?? []));
      set(
        this.chopStart,
        here(chopStart ? [chopStart] : []).map(({ end }) => lineEnd(editor.document, end.line)),
      );
    }
  }
}

function lineEnd(document: vscode.TextDocument, line: number): Range {
  const { end } = document.lineAt(Math.min(line, document.lineCount - 1)).range;
  return { start: end, end };
}

function dimming(): vscode.TextEditorDecorationType {
  const opacity = Number(setting<unknown>("dimOpacity", undefined)) || 0.3;
  return decoration({ opacity: String(Math.min(0.9, Math.max(0.05, opacity))) });
}

/** Text that is typed next to a range must not take on its look. */
function decoration(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    ...options,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}
