/** The side views of the criteria, of the slice by file and function, and of the assumptions. */

import * as vscode from "vscode";
import { counted, fileName, placeName } from "./editor";
import type { Criterion, Range, SlicedFile } from "./protocol";
import { contains, firstOnEachLine } from "./ranges";
import type { Slicer } from "./slicer";
import { describeKind, describeSize } from "./status";
import { type Row, Tree } from "./tree";

export type CriterionRow = Row & { location: Criterion };

const MOST_FILES_EXPANDED = 8;
const MOST_LINES_EXPANDED = 40;

export function showViews(slicer: Slicer): vscode.Disposable[] {
  const criteria = new Tree("criteria", () => (slicer.slice?.criteria ?? []).map(criterionRow));
  const parts = new Tree("parts", () => fileRows(slicer.slice?.files ?? []));
  const assumptions = new Tree("assumptions", () =>
    (slicer.slice?.assumptions ?? []).map((location) => ({
      label: location.message,
      description: placeName(location),
      icon: "info",
      location,
    })),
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

function fileRows(all: SlicedFile[]): Row[] {
  const files = all.filter((file) => file.ranges.length > 0);
  const small = files.flatMap((file) => firstOnEachLine(file.ranges)).length <= MOST_LINES_EXPANDED;
  return files.map((file) => ({
    label: fileName(file.uri),
    description: counted(firstOnEachLine(file.ranges).length, "line"),
    icon: "file-code",
    expanded: files.length <= MOST_FILES_EXPANDED,
    children: () =>
      file.functions.map(({ name, range }) => {
        const lines = firstOnEachLine(file.ranges.filter(({ start }) => contains(range, start)));
        return {
          label: name,
          description: counted(lines.length, "line"),
          icon: "symbol-function",
          location: { uri: file.uri, range: lines[0] ?? range },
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
