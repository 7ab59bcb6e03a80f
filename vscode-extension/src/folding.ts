/** Folds runs of dimmed lines, and opens them again before they could hide lit code. */

import * as vscode from "vscode";
import { activeEditor, Hint, report, toRange } from "./editor";
import type { Slicer } from "./slicer";

export class Folding {
  /** The text of each fold that we made, by file. Unlike its position, edits elsewhere leave it alone. */
  private readonly folded = new Map<string, string[]>();

  constructor(private readonly slicer: Slicer) {}

  listen(): vscode.Disposable[] {
    const check = () => void this.openOutdated().catch(report);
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
    const runs = this.runs(editor.document);
    if (runs.length === 0) {
      throw new Hint("This file has no dimmed lines to fold.");
    }
    // A selection inside a fold would open it again.
    const inside = runs.find((run) => run.contains(editor.selection.active));
    if (inside) {
      editor.selection = new vscode.Selection(inside.start, inside.start);
    }
    await runOn(editor, runs, "editor.createFoldingRangeFromSelection");
    this.folded.set(
      uri,
      runs.map((run) => editor.document.getText(run)),
    );
  }

  private async openOutdated(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const folds = editor && this.folded.get(editor.document.uri.toString());
    if (folds && !this.slicer.outdated) {
      const dimmed = this.runs(editor.document).map((run) => editor.document.getText(run));
      if (!folds.every((fold) => dimmed.some((text) => text.includes(fold)))) {
        await this.open(editor);
      }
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
