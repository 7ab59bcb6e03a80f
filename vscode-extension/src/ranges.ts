/** Arithmetic on protocol ranges. It knows nothing of the editor. */

import type { Location, Position, Range, Slice } from "./protocol";

export interface Edit {
  range: Range;
  text: string;
}

/**
 * The slice as it can be shown until the server has seen the edit. The edited lines are no longer
 * dimmed, since nothing is known about their new text.
 */
export function sliceAfter(slice: Slice, uri: string, edit: Edit): Slice {
  const moved = (range: Range) => rangeAfter(range, edit);
  const unchanged = (ranges: Range[]) =>
    ranges.flatMap((range) => outside(range, changedLines(edit))).map(moved);
  return {
    ...slice,
    criteria: slice.criteria.map((criterion) => locationAfter(criterion, uri, edit)),
    assumptions: slice.assumptions.map((assumption) => locationAfter(assumption, uri, edit)),
    files: slice.files.map((file) =>
      file.uri !== uri
        ? file
        : {
            ...file,
            ranges: file.ranges.map(moved),
            dimmed: unchanged(file.dimmed),
            inactive: unchanged(file.inactive),
            functions: file.functions.map((unit) => ({ ...unit, range: moved(unit.range) })),
          },
    ),
  };
}

export function locationAfter<Place extends Location>(
  place: Place,
  uri: string,
  edit: Edit,
): Place {
  return place.uri === uri ? { ...place, range: rangeAfter(place.range, edit) } : place;
}

/** Text typed at either edge stays outside the range. */
function rangeAfter({ start, end }: Range, edit: Edit): Range {
  const newStart =
    compare(start, edit.range.end) >= 0 ? shifted(start, edit) : earlier(start, edit.range.start);
  const newEnd =
    compare(end, edit.range.start) <= 0 ? end : shifted(later(end, edit.range.end), edit);
  return { start: newStart, end: later(newStart, newEnd) };
}

/** Where a position at or after the end of the edit goes. */
function shifted(position: Position, { range, text }: Edit): Position {
  const lines = text.split(/\r\n|\r|\n/);
  const line = position.line - range.end.line + range.start.line + lines.length - 1;
  if (position.line > range.end.line) {
    return { line, character: position.character };
  }
  const column = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0);
  return { line, character: column + position.character - range.end.character };
}

function changedLines({ range }: Edit): Range {
  return {
    start: { line: range.start.line, character: 0 },
    end: { line: range.end.line + 1, character: 0 },
  };
}

function outside(range: Range, hole: Range): Range[] {
  return [
    { start: range.start, end: earlier(range.end, hole.start) },
    { start: later(range.start, hole.end), end: range.end },
  ].filter((part) => compare(part.start, part.end) < 0);
}

/** The first lit range of each line that has one. */
export function firstOnEachLine(ranges: Range[]): Range[] {
  return ranges.filter((range, index) => range.start.line !== ranges[index - 1]?.start.line);
}

/** First and last line of each run of lines on which all that is not blank is dimmed. */
export function dimmedRuns(lines: string[], dimmed: Range[]): [number, number][] {
  const undimmed = [...lines];
  for (const { start, end } of dimmed.toReversed()) {
    for (let line = start.line; line <= end.line && line < lines.length; line++) {
      const text = undimmed[line] ?? "";
      const before = line === start.line ? text.slice(0, start.character) : "";
      undimmed[line] = before + (line === end.line ? text.slice(end.character) : "");
    }
  }
  const runs: [number, number][] = [];
  let open: [number, number] | undefined;
  lines.forEach((text, line) => {
    if (undimmed[line]?.trim()) {
      open = undefined;
    } else if (text.trim()) {
      if (!open) {
        runs.push((open = [line, line]));
      }
      open[1] = line;
    }
  });
  return runs;
}

export function contains(range: Range, position: Position): boolean {
  return compare(range.start, position) <= 0 && compare(position, range.end) <= 0;
}

export function compare(left: Position, right: Position): number {
  return left.line - right.line || left.character - right.character;
}

function earlier(left: Position, right: Position): Position {
  return compare(left, right) <= 0 ? left : right;
}

function later(left: Position, right: Position): Position {
  return compare(left, right) >= 0 ? left : right;
}
