/** The side views of the criteria, of the slice by grade and function, and of the assumptions. */

import * as vscode from "vscode";
import { counted, fileName, placeName } from "./editor";
import { linesOf } from "./navigation";
import type { Criterion, Location, Part, Slice, SlicedFunction } from "./protocol";
import type { Slicer } from "./slicer";
import { describeKind, describeSize } from "./status";
import { type Row, Tree } from "./tree";

export type CriterionRow = Row & { location: Criterion };

const SECTIONS = {
  value: { label: "Value", icon: "circle-large-filled", meaning: "decides the value" },
  reach: { label: "Reach", icon: "color-mode", meaning: "only whether it is reached" },
  carried: { label: "Carried", icon: "history", meaning: "only through another call" },
  tests: { label: "Tests", icon: "beaker", meaning: "" },
};
const MOST_LINES_EXPANDED = 40;

export function showViews(slicer: Slicer): vscode.Disposable[] {
  const criteria = new Tree("criteria", () => (slicer.slice?.criteria ?? []).map(criterionRow));
  const parts = new Tree("parts", () => (slicer.slice ? sectionRows(slicer.slice) : []));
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

/** A row for each grade, one for tests, and one for the frontier. Only the first starts out open. */
function sectionRows(slice: Slice): Row[] {
  const sections = new Map<keyof typeof SECTIONS, Part[]>();
  for (const part of slice.overview.parts) {
    const unit = functionOf(slice, part);
    const name = unit?.test && unit.distance !== 0 ? "tests" : part.grade;
    sections.set(name, sections.get(name) ?? []);
    sections.get(name)?.push(part);
  }
  const rows = [...sections].map(([name, parts], index): Row => {
    const { label, icon, meaning } = SECTIONS[name];
    const lines = parts.reduce((sum, part) => sum + part.lines.length, 0);
    return {
      label,
      icon,
      description: [counted(lines, "line"), meaning].filter(Boolean).join(" · "),
      expanded: index === 0 || isSmall(slice),
      children: () => parts.map((part) => partRow(slice, part)),
    };
  });
  const beyond = slice.frontier.map((location) => ({
    label: location.name,
    description: fileName(location.uri),
    icon: "symbol-function",
    location,
  }));
  const frontier = {
    label: "Beyond the depth",
    icon: "ellipsis",
    description: counted(beyond.length, "function"),
    expanded: isSmall(slice),
    children: () => beyond,
  };
  return beyond.length > 0 ? [...rows, frontier] : rows;
}

function partRow(slice: Slice, part: Part): Row {
  const unit = functionOf(slice, part);
  const lines = linesOf(slice, part);
  const uri = lines[0]?.uri ?? "";
  const distance = unit?.distance ? [`${counted(unit.distance, "call")} away`] : [];
  return {
    label: unit?.name ?? "",
    description: [fileName(uri), counted(lines.length, "line"), ...distance].join(" · "),
    icon: "symbol-function",
    location: lines[0],
    expanded: isSmall(slice) || unit?.distance === 0,
    children: () => lineRows(uri, lines),
  };
}

function functionOf(slice: Slice, part: Part): SlicedFunction | undefined {
  return slice.files[part.file]?.functions[part.function];
}

function isSmall(slice: Slice): boolean {
  return slice.overview.lineCount <= MOST_LINES_EXPANDED;
}

async function lineRows(uri: string, lines: Location[]): Promise<Row[]> {
  // Opening a document would send it to every language server.
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
  const text =
    open?.getText() ??
    new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.parse(uri)));
  const source = text.split(/\r\n|\r|\n/);
  return lines.map(({ range }) => ({
    label: source[range.start.line]?.trim() ?? "",
    description: String(range.start.line + 1),
    location: { uri, range },
  }));
}
