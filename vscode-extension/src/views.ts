/** The side views of the criteria, of the slice by file and function, and of the assumptions. */

import * as vscode from "vscode";
import { counted, fileName, placeName } from "./editor";
import type { Criterion, Location, Range, Slice, SlicedFile } from "./protocol";
import { contains } from "./ranges";
import type { Slicer } from "./slicer";
import { describeKind, describeSize } from "./status";
import { type Row, Tree } from "./tree";

export type CriterionRow = Row & { location: Criterion };

const MOST_FILES_EXPANDED = 8;
const MOST_LINES_EXPANDED = 40;

export function showViews(slicer: Slicer): vscode.Disposable[] {
  const criteria = new Tree("criteria", () => (slicer.slice?.criteria ?? []).map(criterionRow));
  const parts = new Tree("parts", () => (slicer.slice ? fileRows(slicer.slice) : []));
  const assumptions = new Tree("assumptions", () =>
    assumptionRows(slicer.slice?.assumptions ?? []),
  );
  let shown = slicer.slice;
  const refresh = () => {
    const { slice } = slicer;
    if (slice !== shown && !(slice && slicer.outdated)) {
      shown = slice;
      criteria.refresh(slice && describeKind(slicer));
      parts.refresh(slice && describeSize(slice));
      assumptions.refresh(slice && String(slice.assumptions.length || "none"));
    }
  };
  return [criteria.view, parts.view, assumptions.view, slicer.changed.event(refresh)];
}

function criterionRow(location: Criterion): CriterionRow {
  return {
    label: location.text.replace(/\s+/g, " "),
    description: placeName(location),
    icon: "target",
    location,
  };
}

/** One missing header would otherwise fill the view, once for each file. */
function assumptionRows(assumptions: Slice["assumptions"]): Row[] {
  const places = new Map<string, Location[]>();
  for (const each of assumptions) {
    places.set(each.message, [...(places.get(each.message) ?? []), each]);
  }
  return [...places].map(([label, locations]) => {
    const rows = locations.map((location) => ({ label: placeName(location), location }));
    return rows.length > 1
      ? { label, icon: "info", description: counted(rows.length, "place"), children: () => rows }
      : { label, icon: "info", description: rows[0]?.label, location: locations[0] };
  });
}

function fileRows(slice: Slice): Row[] {
  const distance = ({ uri }: SlicedFile) =>
    slice.criteria.some((each) => each.uri === uri) ? 0 : 1;
  const files = slice.files
    .filter((file) => file.ranges.length > 0)
    .sort((a, b) => distance(a) - distance(b));
  const small = slice.overview.lineCount <= MOST_LINES_EXPANDED;
  return files.map((file) => ({
    label: fileName(file.uri),
    description: counted(file.overview.lines.length, "line"),
    icon: "file-code",
    expanded: files.length <= MOST_FILES_EXPANDED || distance(file) === 0,
    children: () =>
      file.functions.map(({ name, range }) => {
        const lines = file.overview.lines.filter(
          ({ start }) => range.start.line <= start.line && start.line <= range.end.line,
        );
        const firstLit = file.ranges.find(({ start }) => contains(range, start));
        return {
          label: name,
          description: counted(lines.length, "line"),
          icon: "symbol-function",
          location: { uri: file.uri, range: firstLit ?? range },
          expanded: small,
          children: () => lineRows(file.uri, lines),
        };
      }),
  }));
}

async function lineRows(uri: string, lines: Range[]): Promise<Row[]> {
  // Opening a document would send it to every language server.
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
  const text =
    open?.getText() ??
    new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.parse(uri)));
  const source = text.split(/\r\n|\r|\n/);
  return lines.map((range) => ({
    label: source[range.start.line]?.trim() ?? "",
    description: String(range.start.line + 1),
    location: { uri, range },
  }));
}
