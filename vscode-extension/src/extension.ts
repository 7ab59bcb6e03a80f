import * as vscode from "vscode";
import { Decorations } from "./decorations";
import { activeEditor, report, reveal, selectionOf } from "./editor";
import { Extracted } from "./extracted";
import { Folding } from "./folding";
import { GraphPanel } from "./graphPanel";
import { goToPart, selectSlice } from "./navigation";
import { decreaseDepth, increaseDepth, nextGrade, switchScope, toggleThin } from "./options";
import type { Location } from "./protocol";
import { Server } from "./server";
import { Slicer } from "./slicer";
import { showStatus } from "./status";
import { type CriterionRow, showViews } from "./views";
import { Why } from "./why";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const slicer = new Slicer(server);
  const decorations = new Decorations(slicer);
  const why = new Why(server, slicer);
  const folding = new Folding(slicer);
  const extracted = new Extracted(server, slicer);
  const graph = new GraphPanel(context, server, slicer);
  const cursor = () => selectionOf(activeEditor());

  const commands: Record<string, (argument: never) => unknown> = {
    sliceBackward: () => slicer.pinAt(cursor()),
    sliceForward: () => slicer.pinAt(cursor(), { direction: "forward" }),
    sliceThin: () => slicer.pinAt(cursor(), { thin: true }),
    addToSlice: () => slicer.add(cursor()),
    chop: () => slicer.markChop(cursor()),
    toggleFocus: () => slicer.toggleFocus(),
    nextGrade: () => slicer.adjust(nextGrade),
    switchScope: () => slicer.adjust(switchScope),
    decreaseDepth: () => slicer.adjust(decreaseDepth),
    increaseDepth: () => slicer.adjust(increaseDepth),
    toggleThin: () => slicer.adjust(toggleThin),
    toggleCarried: () => decorations.toggleCarried(),
    clear: () => slicer.clear(),
    removeCriterion: (row: CriterionRow) => slicer.remove(row.location),
    nextPart: () => goToPart(slicer, 1),
    previousPart: () => goToPart(slicer, -1),
    selectSlice: () => selectSlice(slicer),
    toggleFold: () => folding.toggle(),
    why: () => why.explain(cursor()),
    whyAt: (about: Location) => why.explain(about),
    showGraph: () => graph.show(),
    openExtracted: () => extracted.open(),
    reveal: (location: Location) =>
      slicer.pinCurrent().then(() => reveal(location, { preserveFocus: true })),
    installServer: () => server.install(),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };

  context.subscriptions.push(
    server.log,
    ...[slicer, decorations, why, folding, extracted, graph].flatMap((part) => part.listen()),
    ...showViews(slicer),
    ...showStatus(server, slicer),
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`slicelens.${name}`, (argument: never) =>
        Promise.resolve(argument).then(run).catch(report),
      ),
    ),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("slicelens.serverPath")) {
        void server.restart();
      } else if (event.affectsConfiguration("slicelens")) {
        server.sendSettings().catch(report);
        slicer.schedule(0);
      }
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
