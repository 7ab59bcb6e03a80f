/** Conversions between the protocol and the editor, and messages to the user. */

import * as vscode from "vscode";
import type { Location, Position, Query, Range } from "./protocol";
import { compare } from "./ranges";

/** Half-typed code has wild answers, so some wait until typing has rested this many milliseconds. */
export const TYPING_REST = 700;

/** The editor takes a C header for C++. */
export const DOCUMENTS = [
  ...["file", "untitled"].flatMap((scheme) =>
    ["c", "java"].map((language) => ({ scheme, language })),
  ),
  { scheme: "file", language: "cpp", pattern: "**/*.h" },
];

/** Something that the user can put right. It is shown briefly, and not as a fault. */
export class Hint extends Error {}

export function canSlice(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

export function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !canSlice(editor.document)) {
    throw new Hint("Put the cursor in a C or Java file first.");
  }
  return editor;
}

export function selectionOf(editor: vscode.TextEditor): Location {
  const plain = ({ line, character }: Position) => ({ line, character });
  const { start, end } = editor.selection;
  return { uri: editor.document.uri.toString(), range: { start: plain(start), end: plain(end) } };
}

/** The part of a request that names a criterion. */
export function queryAt({ uri, range }: Location): Query {
  const selected = compare(range.start, range.end) < 0;
  return { textDocument: { uri }, position: range.start, ...(selected ? { range } : {}) };
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The editor and the server may escape different characters of one URI. */
export function withEditorUri<Item extends { uri: string }>(item: Item): Item {
  return { ...item, uri: vscode.Uri.parse(item.uri).toString() };
}

export function fileName(uri: string): string {
  return vscode.Uri.parse(uri).path.split("/").at(-1) ?? uri;
}

export function placeName({ uri, range }: Location): string {
  return `${fileName(uri)}:${range.start.line + 1}`;
}

export async function reveal(
  location: Location,
  options: vscode.TextDocumentShowOptions = {},
): Promise<void> {
  const { start } = toRange(location.range);
  await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), {
    selection: new vscode.Range(start, start),
    ...options,
  });
}

export function setting<Value>(name: string, fallback: Value): Value {
  return vscode.workspace.getConfiguration("slicelens").get(name, fallback);
}

export async function setContext(name: string, value: boolean): Promise<void> {
  await vscode.commands.executeCommand("setContext", `slicelens.${name}`, value);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Notifications turn `[label](command:...)` into a link, and errors may quote file names. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replaceAll("](", "] (");
}

export function report(error: unknown): void {
  const message = `Slicelens: ${messageOf(error)}`;
  if (error instanceof Hint) {
    void vscode.window.showInformationMessage(message);
  } else if (!(error instanceof vscode.CancellationError)) {
    void vscode.window.showErrorMessage(message);
  }
}
