import * as vscode from "vscode";
import { Changes } from "./changes";
import { Decorations } from "./decorations";
import { activeEditor, canSlice, report, reveal, selectionOf } from "./editor";
import { Extracted } from "./extracted";
import { Folding } from "./folding";
import { GraphPanel } from "./graphPanel";
import { goToPart, selectSlice } from "./navigation";
import { decreaseDepth, increaseDepth, nextGrade, switchScope, toggleThin } from "./options";
import type { Location } from "./protocol";
import { Server } from "./server";
import { Slicer } from "./slicer";
import { showStatus } from "./status";
import { Trace } from "./trace";
import { type CriterionRow, showViews } from "./views";
import { greetOnce, openWalkthrough } from "./welcome";
import { Why } from "./why";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const slicer = new Slicer(server);
  const decorations = new Decorations(slicer);
  const why = new Why(server, slicer);
  const trace = new Trace(server);
  const changes = new Changes(slicer);
  const folding = new Folding(slicer);
  const extracted = new Extracted(server, slicer);
  const graph = new GraphPanel(context, server, slicer);
  const cursor = () => selectionOf(activeEditor());
  // The extension is also activated for C++, to which the editor counts C headers.
  const wakeFor = (document: vscode.TextDocument) => {
    if (canSlice(document)) {
      server.wake();
      greetOnce(context).catch(report);
    }
  };

  const commands: Record<string, (argument: never) => unknown> = {
    sliceBackward: () => slicer.pinAt(cursor()),
    sliceForward: () => slicer.pinAt(cursor(), { direction: "forward" }),
    sliceThin: () => slicer.pinAt(cursor(), { thin: true }),
    addToSlice: () => slicer.add(cursor()),
    chop: () => slicer.markChop(cursor()),
    toggleFocus: () => slicer.toggleFocus(),
    traceSources: () => trace.start(cursor(), "backward"),
    traceUses: () => trace.start(cursor(), "forward"),
    reverseTrace: () => trace.reverse(),
    sliceChanges: () => changes.slice(),
    sliceChangesSince: () => changes.askForRevision(),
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
    showKeys: () => openWalkthrough(context),
    installServer: () => server.install(),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };

  context.subscriptions.push(
    server.log,
    ...[slicer, decorations, why, trace, changes, folding, extracted, graph].flatMap((part) =>
      part.listen(),
    ),
    ...showViews(slicer),
    ...showStatus(server, slicer),
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`slicelens.${name}`, (argument: never) =>
        Promise.resolve(argument).then(run).catch(report),
      ),
    ),
    vscode.workspace.onDidOpenTextDocument(wakeFor),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("slicelens.serverPath")) {
        void server.restart();
      } else if (event.affectsConfiguration("slicelens")) {
        server.sendSettings().catch(report);
        slicer.schedule(0);
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(wakeFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
