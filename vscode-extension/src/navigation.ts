/** Moving through the slice, and selecting it. */

import * as vscode from "vscode";
import { activeEditor, Hint, reveal, selectionOf, toRange } from "./editor";
import type { Slicer } from "./slicer";

/** To the next or previous line with lit code, going on into other files and round again. */
export async function goToPart(slicer: Slicer, step: 1 | -1): Promise<void> {
  const { uri, range } = selectionOf(activeEditor());
  await slicer.pinCurrent();
  const files = slicer.slice?.files ?? [];
  const parts = files.flatMap((file, index) =>
    file.overview.lines.map((part) => ({ index, uri: file.uri, range: part })),
  );
  if (step < 0) {
    parts.reverse();
  }
  const here = files.findIndex((file) => file.uri === uri);
  const ahead = parts.find(
    (part) => step * (part.index - here || part.range.start.line - range.start.line) > 0,
  );
  const target = ahead ?? parts[0];
  if (!target) {
    throw new Hint("There is no slice to move through.");
  }
  await reveal(target);
}

export async function selectSlice(slicer: Slicer): Promise<void> {
  const editor = activeEditor();
  await slicer.pinCurrent();
  const selections: vscode.Selection[] = [];
  for (const { start, end } of slicer.file(editor.document.uri.toString())?.ranges.map(toRange) ??
    []) {
    const last = selections.at(-1);
    if (
      last?.end.line === start.line &&
      !editor.document.getText(new vscode.Range(last.end, start)).trim()
    ) {
      selections[selections.length - 1] = new vscode.Selection(last.start, end);
    } else {
      selections.push(new vscode.Selection(start, end));
    }
  }
  if (selections.length === 0) {
    throw new Hint("Nothing in this file is in the slice.");
  }
  editor.selections = selections;
}
