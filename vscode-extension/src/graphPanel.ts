/** The panel that shows the slice's graph. webview/graph.ts draws it. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { messageOf, report, reveal } from "./editor";
import type { Graph, Slice } from "./protocol";
import type { Server } from "./server";
import type { Slicer } from "./slicer";

const MOST_STATEMENTS = 1500;

export class GraphPanel {
  private panel: vscode.WebviewPanel | undefined;
  private codeColumn = vscode.ViewColumn.One;
  private graph: Graph | null = null;
  private drawn: Slice | undefined;
  private asking: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly slicer: Slicer,
  ) {}

  listen(): vscode.Disposable[] {
    return [
      this.slicer.changed.event(() => this.follow()),
      new vscode.Disposable(() => void this.panel?.dispose()),
    ];
  }

  async show(): Promise<void> {
    this.slicer.query();
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    this.codeColumn = vscode.window.activeTextEditor?.viewColumn ?? this.codeColumn;
    await this.slicer.pinCurrent();
    const folder = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const panel = vscode.window.createWebviewPanel(
      "slicelens.graph",
      "Slice Graph",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true },
    );
    panel.webview.onDidReceiveMessage((message: { open?: number }) => {
      void (message.open === undefined ? this.draw() : this.open(message.open)).catch(report);
    });
    panel.onDidChangeViewState(() => this.follow());
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = await page(folder);
    this.panel = panel;
  }

  private follow(): void {
    const { slice, outdated } = this.slicer;
    if (this.panel?.visible && slice !== this.drawn && !outdated) {
      void this.draw();
    }
  }

  private async draw(): Promise<void> {
    this.asking?.cancel();
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    this.drawn = this.slicer.slice;
    try {
      const query = this.drawn && { ...this.slicer.query(), limit: MOST_STATEMENTS };
      const graph = query ? await this.server.request("slicelens/graph", query, token) : null;
      if (!token.isCancellationRequested) {
        this.graph = graph;
        await this.panel?.webview.postMessage({ graph });
      }
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) {
        await this.panel?.webview.postMessage({ graph: null, problem: messageOf(error) });
      }
    }
  }

  /** The webview names a node, never a place, so it cannot open anything else. */
  private async open(id: number): Promise<void> {
    const node = this.graph?.nodes.find((candidate) => candidate.id === id);
    if (node) {
      await this.slicer.pinCurrent();
      await reveal(node, { viewColumn: this.codeColumn });
    }
  }
}

/** Style and script are inlined under a nonce, so the page may load nothing at all. */
async function page(folder: vscode.Uri): Promise<string> {
  const read = async (name: string) =>
    new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
  const nonce = randomUUID();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<style nonce="${nonce}">${await read("graph.css")}</style>
</head>
<body><script nonce="${nonce}">${await read("graph.js")}</script></body>
</html>`;
}
