/** Arithmetic on protocol ranges. It knows nothing of the editor. */

import type { Location, Position, Range, Slice } from "./protocol";

export interface Edit {
  range: Range;
  text: string;
}

/**
 * The slice as it can be shown until the server has seen the edit. The edited lines are no longer
 * faded or folded, since nothing is known about their new text.
 */
export function sliceAfter(slice: Slice, uri: string, edit: Edit): Slice {
  const moved = (range: Range) => rangeAfter(range, edit);
  const unchanged = (ranges: Range[]) =>
    ranges.flatMap((range) => outside(range, changedLines(edit))).map(moved);
  return {
    ...slice,
    criteria: slice.criteria.map((criterion) => locationAfter(criterion, uri, edit)),
    assumptions: slice.assumptions.map((assumption) => locationAfter(assumption, uri, edit)),
    frontier: slice.frontier.map((place) => locationAfter(place, uri, edit)),
    files: slice.files.map((file) =>
      file.uri !== uri
        ? file
        : {
            ...file,
            ranges: file.ranges.map(moved),
            dimmed: unchanged(file.dimmed),
            inactive: unchanged(file.inactive),
            grades: {
              value: file.grades.value.map(moved),
              reach: unchanged(file.grades.reach),
              carried: unchanged(file.grades.carried),
            },
            contextGrades: {
              reach: unchanged(file.contextGrades.reach),
              carried: unchanged(file.contextGrades.carried),
            },
            functions: file.functions.map((unit) => ({ ...unit, range: moved(unit.range) })),
            overview: {
              lines: file.overview.lines.map(moved),
              folds: file.overview.folds.filter((fold) => !touchesLines(fold, edit)).map(moved),
            },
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

function touchesLines({ start, end }: Range, { range }: Edit): boolean {
  return start.line <= range.end.line && range.start.line <= end.line;
}

/** The parts of the range before and after the hole. */
function outside(range: Range, hole: Range): Range[] {
  return [
    { start: range.start, end: earlier(range.end, hole.start) },
    { start: later(range.start, hole.end), end: range.end },
  ].filter((part) => compare(part.start, part.end) < 0);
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
