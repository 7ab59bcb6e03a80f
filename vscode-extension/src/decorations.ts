/** Draws the slice in the visible editors. */

import * as vscode from "vscode";
import { setting, toRange } from "./editor";
import type { Location, Range } from "./protocol";
import type { Slicer } from "./slicer";

export class Decorations {
  private faded = fading();
  /** Unlike dimmed code, it might matter under another configuration. */
  private readonly inactive = decoration({ opacity: "0.6", fontStyle: "italic" });
  private readonly lit = decoration({
    overviewRulerColor: new vscode.ThemeColor("slicelens.sliceRuler"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  private readonly halfLit = decoration({
    overviewRulerColor: new vscode.ThemeColor("slicelens.halfFadedRuler"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  private readonly carriedMark = decoration({
    textDecoration: "underline dotted; text-underline-offset: 3px",
  });
  private readonly frontier = decoration({
    after: {
      contentText: "◂ the slice goes on here",
      margin: "0 0.5em",
      color: new vscode.ThemeColor("editorInfo.foreground"),
    },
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

  private marksCarried = setting("markCarried", false);

  /** The slice and the chop's start as last drawn, to skip changes that affect neither. */
  private drawn: unknown[] = [];

  constructor(private readonly slicer: Slicer) {}

  listen(): { dispose(): void }[] {
    return [
      this.slicer.changed.event(() => {
        if (this.drawn[0] !== this.slicer.slice || this.drawn[1] !== this.slicer.chopStart) {
          this.draw();
        }
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("slicelens.markCarried")) {
          this.marksCarried = setting("markCarried", false);
        }
        if (event.affectsConfiguration("slicelens")) {
          Object.values(this.faded).forEach((type) => type.dispose());
          this.faded = fading();
          this.draw();
        }
      }),
      this.inactive,
      this.lit,
      this.halfLit,
      this.carriedMark,
      this.frontier,
      this.criterion,
      this.chopStart,
      new vscode.Disposable(() => Object.values(this.faded).forEach((type) => type.dispose())),
    ];
  }

  /** Underlines `carried` code, or stops doing so. Otherwise it looks like `reach` code. */
  toggleCarried(): void {
    this.marksCarried = !this.marksCarried;
    this.draw();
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
      const lines = (bright: boolean) =>
        (slice?.overview.parts ?? [])
          .filter((part) => slice?.files[part.file] === file && (part.grade === "value") === bright)
          .flatMap((part) => part.lines.flatMap((index) => file?.overview.lines[index] ?? []));
      const lowerGrades = file ? [file.grades, file.contextGrades] : [];
      set(this.faded.fully, file?.dimmed ?? []);
      set(
        this.faded.half,
        lowerGrades.flatMap(({ reach, carried }) => [...reach, ...carried]),
      );
      set(this.carriedMark, file && this.marksCarried ? file.grades.carried : []);
      set(this.inactive, file?.inactive ?? []);
      set(this.lit, lines(true));
      set(this.halfLit, lines(false));
      set(
        this.frontier,
        here(slice?.frontier ?? []).map(({ start }) => lineEnd(editor.document, start.line)),
      );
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

/** Half-faded code is never fainter than dimmed code, whatever the settings say. */
function fading(): Record<"half" | "fully", vscode.TextEditorDecorationType> {
  const opacity = (name: string, fallback: number, least: number, most: number) =>
    Math.min(most, Math.max(least, Number(setting<unknown>(name, undefined)) || fallback));
  const fully = opacity("dimOpacity", 0.3, 0.05, 0.9);
  const half = opacity("halfFadedOpacity", 0.62, fully, 1);
  return {
    half: decoration({ opacity: String(half) }),
    fully: decoration({ opacity: String(fully) }),
  };
}

/** Text that is typed next to a range must not take on its look. */
function decoration(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    ...options,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}
