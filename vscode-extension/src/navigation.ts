/** Moving through the slice, and selecting it. */

import * as vscode from "vscode";
import { activeEditor, Hint, reveal, selectionOf, toRange } from "./editor";
import { GRADES } from "./options";
import type { Grade, Location, Part, Slice } from "./protocol";
import type { Slicer } from "./slicer";

type Stop = Location & { grade: Grade };

export function linesOf({ files }: Slice, { file, grade, lines }: Part): Stop[] {
  const own = files[file];
  return lines.flatMap((index) => {
    const range = own?.overview.lines[index];
    return range ? { uri: own.uri, range, grade } : [];
  });
}

/**
 * To the next or previous line of the slice in reading order, and round again. From a line outside
 * the slice, to the nearest one that way in the file, of the highest grade there.
 */
export async function goToPart(slicer: Slicer, step: 1 | -1): Promise<void> {
  const { uri, range } = selectionOf(activeEditor());
  await slicer.pinCurrent();
  const { slice } = slicer;
  const stops = slice?.overview.parts.flatMap((part) => linesOf(slice, part)) ?? [];
  const ahead = (stop: Stop) =>
    stop.uri === uri ? step * (stop.range.start.line - range.start.line) : -1;
  const here = stops.findIndex((stop) => ahead(stop) === 0);
  const [nearest] = stops
    .filter((stop) => ahead(stop) > 0)
    .sort((a, b) => GRADES.indexOf(a.grade) - GRADES.indexOf(b.grade) || ahead(a) - ahead(b));
  const target = here < 0 ? (nearest ?? stops[0]) : stops.at((here + step) % stops.length);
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
