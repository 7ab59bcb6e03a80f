/** "Why is this here?": the chain of dependences as a side view, and a link to it in hovers. */

import * as vscode from "vscode";
import { DOCUMENTS, Hint, placeName, setContext, setting } from "./editor";
import type { Location, Step } from "./protocol";
import { contains, locationAfter } from "./ranges";
import type { Server } from "./server";
import type { Slicer } from "./slicer";
import { Tree } from "./tree";

const ICONS: Record<string, string> = {
  start: "location",
  control: "git-branch",
  memory: "database",
  call: "call-outgoing",
  argument: "call-outgoing",
  return: "call-incoming",
  exception: "zap",
};

export class Why implements vscode.HoverProvider {
  private steps: Step[] = [];
  private readonly tree = new Tree("chain", () =>
    this.steps.map(({ sentence, location, kind }, index) => ({
      label: sentence,
      description: placeName(location),
      icon: index === this.steps.length - 1 ? "target" : (ICONS[kind] ?? "arrow-down"),
      location,
    })),
  );

  constructor(
    private readonly server: Server,
    private readonly slicer: Slicer,
  ) {}

  listen(): vscode.Disposable[] {
    return [
      this.tree.view,
      this.slicer.replaced.event(() => this.show([])),
      vscode.languages.registerHoverProvider(DOCUMENTS, this),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        for (const edit of this.steps.length > 0 ? contentChanges : []) {
          const uri = document.uri.toString();
          this.show(
            this.steps.map((step) => ({
              ...step,
              location: locationAfter(step.location, uri, edit),
            })),
          );
        }
      }),
    ];
  }

  async explain(about: Location): Promise<void> {
    await this.slicer.pinCurrent();
    const answer = await this.server.request("slicelens/why", { ...this.slicer.query(), about });
    this.show(answer?.steps ?? []);
    if (!answer?.steps.length) {
      throw new Hint("This code is not in the slice. Put the cursor on a lit value or condition.");
    }
    await vscode.commands.executeCommand("slicelens.chain.focus", { preserveFocus: true });
  }

  /** The link is trusted, so it holds no text from the source. */
  provideHover(
    document: vscode.TextDocument,
    { line, character }: vscode.Position,
  ): vscode.Hover | undefined {
    const uri = document.uri.toString();
    const position = { line, character };
    if (
      !setting<boolean>("hover", true) ||
      !this.slicer.file(uri)?.ranges.some((range) => contains(range, position))
    ) {
      return undefined;
    }
    const about: Location = { uri, range: { start: position, end: position } };
    const query = encodeURIComponent(JSON.stringify([about]))
      .replaceAll("(", "%28")
      .replaceAll(")", "%29");
    const link = new vscode.MarkdownString(
      `[Why is this in the slice?](command:slicelens.whyAt?${query})`,
    );
    link.isTrusted = { enabledCommands: ["slicelens.whyAt"] };
    return new vscode.Hover(link);
  }

  private show(steps: Step[]): void {
    this.steps = steps;
    setContext("explaining", steps.length > 0);
    this.tree.refresh();
  }
}
