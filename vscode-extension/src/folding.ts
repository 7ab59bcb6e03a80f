/** Folds runs of dimmed lines, and opens them again before they could hide lit code. */

import * as vscode from "vscode";
import { activeEditor, Hint, report, toRange } from "./editor";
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
    // A selection inside a fold would open it again.
    const inside = runs.find((run) => run.contains(editor.selection.active));
    if (inside) {
      editor.selection = new vscode.Selection(inside.start, inside.start);
    }
    if (runs.length > 0) {
      await runOn(editor, runs, "editor.createFoldingRangeFromSelection");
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
  }

  private runs(document: vscode.TextDocument): vscode.Range[] {
    return this.slicer.file(document.uri.toString())?.overview.folds.map(toRange) ?? [];
  }
}

/** The editor's commands for manual folds take their ranges from the selection. */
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
