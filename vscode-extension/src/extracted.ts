/** The extracted slice of a file, as a read-only document beside it. */

import * as vscode from "vscode";
import { activeEditor, Hint, withEditorUri } from "./editor";
import type { Server } from "./server";
import type { Slicer } from "./slicer";

const SCHEME = "slicelens-extracted";

export class Extracted implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: Server,
    private readonly slicer: Slicer,
  ) {}

  listen(): vscode.Disposable[] {
    return [vscode.workspace.registerTextDocumentContentProvider(SCHEME, this)];
  }

  async open(): Promise<void> {
    const { document } = activeEditor();
    const query = this.slicer.query();
    if (this.slicer.pin?.kind === "chop" || this.slicer.options.direction === "forward") {
      throw new Hint("Only a backward slice can be extracted.");
    }
    const options = { location: vscode.ProgressLocation.Window, title: "Extracting the slice" };
    const answer = await vscode.window.withProgress(options, () =>
      this.server.request("slicelens/extract", query),
    );
    const file = answer?.files
      .map(withEditorUri)
      .find(({ uri }) => uri === document.uri.toString());
    if (!file) {
      throw new Hint("Nothing in this file is in the slice.");
    }
    const uri = document.uri.with({
      scheme: SCHEME,
      path: document.uri.path.replace(/(\.\w+)?$/, ".slice$1"),
    });
    this.texts.set(uri.toString(), file.text);
    this.changed.fire(uri);
    const extracted = await vscode.workspace.openTextDocument(uri);
    await vscode.languages.setTextDocumentLanguage(extracted, document.languageId);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? "";
  }
}
