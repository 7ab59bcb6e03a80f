/** Folds runs of dimmed lines, and opens them again before they could hide lit code. */

import * as vscode from "vscode";
import { activeEditor, Hint, report, toRange } from "./editor";
import type { Range } from "./protocol";
import type { Slicer } from "./slicer";

export class Folding {
  /** The text of each fold that we made, by file. Unlike its position, edits elsewhere leave it alone. */
  private readonly folded = new Map<string, string[]>();

  /** The pin whose slice was last folded. */
  private pin: Slicer["pin"];
  /** Folding works through the selection, so one change must end before the next starts. */
  private work = Promise.resolve();

  constructor(private readonly slicer: Slicer) {}

  listen(): vscode.Disposable[] {
    const check = () => {
      this.work = this.work.then(() => this.follow()).catch(report);
    };
    return [this.slicer.changed.event(check), vscode.window.onDidChangeActiveTextEditor(check)];
  }

  async toggle(): Promise<void> {
    const editor = activeEditor();
    const uri = editor.document.uri.toString();
    if (this.folded.has(uri)) {
      await this.open(editor);
      return;
    }
    await this.slicer.pinCurrent();
    if (this.runs(editor.document).length === 0) {
      throw new Hint("This file has no dimmed lines to fold.");
    }
    await this.fold(editor);
  }

  private async fold(editor: vscode.TextEditor): Promise<void> {
    const uri = editor.document.uri.toString();
    const runs = this.runs(editor.document);
    this.pin = this.slicer.pin;
    // A cursor inside a fold would open it again, so it goes to the nearest lit line.
    const { active } = editor.selection;
    const inside = runs.find((run) => run.contains(active));
    if (inside) {
      const away = ({ start }: Range) => Math.abs(start.line - active.line);
      const lines = this.slicer.file(uri)?.overview.lines ?? [];
      const [nearest = inside] = [...lines].sort((a, b) => away(a) - away(b));
      const { start } = toRange(nearest);
      editor.selection = new vscode.Selection(start, start);
    }
    if (runs.length > 0) {
      await runOn(editor, runs, "editor.createFoldingRangeFromSelection");
      this.scrollToSlice(editor);
    }
    this.folded.set(
      uri,
      runs.map((run) => editor.document.getText(run)),
    );
  }

  /** Another grade, scope or depth of the same criteria is folded anew. */
  private async follow(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const folds = editor && this.folded.get(editor.document.uri.toString());
    if (!folds || this.slicer.outdated) {
      return;
    }
    const dimmed = this.runs(editor.document).map((run) => editor.document.getText(run));
    const same = folds.length === dimmed.length && folds.every((fold, n) => fold === dimmed[n]);
    if (this.slicer.pin?.adjusted && this.slicer.pin !== this.pin && !same) {
      await this.open(editor);
      await this.fold(editor);
    } else if (!folds.every((fold) => dimmed.some((text) => text.includes(fold)))) {
      await this.open(editor);
    }
  }

  private async open(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const everything = document.validateRange(new vscode.Range(0, 0, document.lineCount, 0));
    this.folded.delete(document.uri.toString());
    await runOn(editor, [everything], "editor.removeManualFoldingRanges");
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
  }

  /** Shows the cursor, with as much of its function as fits. */
  private scrollToSlice(editor: vscode.TextEditor): void {
    const { selection } = editor;
    const functions = this.slicer.file(editor.document.uri.toString())?.functions ?? [];
    const around = functions
      .map(({ range }) => toRange(range))
      .find((range) => range.contains(selection));
    editor.revealRange(around ?? selection, vscode.TextEditorRevealType.InCenter);
    editor.revealRange(selection);
  }

  private runs(document: vscode.TextDocument): vscode.Range[] {
    return this.slicer.file(document.uri.toString())?.overview.folds.map(toRange) ?? [];
  }
}

/** The editor's commands for manual folds take their ranges from the selection, and scroll to it. */
async function runOn(
  editor: vscode.TextEditor,
  ranges: vscode.Range[],
  command: string,
): Promise<void> {
  const { selections } = editor;
  editor.selections = ranges.map(({ start, end }) => new vscode.Selection(start, end));
  await vscode.commands.executeCommand(command);
  editor.selections = selections;
}
