/**
 * The trace: a tree of where a value comes from, or goes, whose nodes are fetched on demand.
 *
 * The server's ids hold only until the workspace changes. So each row has an id of its own, made of
 * the code on its path, by which the editor opens the same rows again after a new trace.
 */

import * as vscode from "vscode";
import { canSlice, Hint, messageOf, placeName, queryAt, report, TYPING_REST } from "./editor";
import type { Direction, Location, TraceNode } from "./protocol";
import { compare, locationAfter } from "./ranges";
import type { Server } from "./server";
import { KIND_ICONS, type Row, Tree } from "./tree";

const NO_VALUE = "There is no value here to trace. Put the cursor on a variable or a call.";
const OUTDATED = "The traced code has changed, so this tree is out of date.";
const INCOMPLETE = "Incomplete: some code could not be analysed.";
const MOST_LOOSE_GUESSES = 3;
const LONGEST_VIA = 20;

interface Subject {
  place: Location;
  direction: Direction;
  /** Keeps the rows of different traces apart. */
  number: number;
}

export class Trace {
  private subject: Subject | undefined;
  private root: TraceNode | undefined;
  private started = 0;
  /** The workspace has changed since `root` came. */
  private stale = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly tree = new Tree(
    "trace",
    () => (this.root ? [this.row(this.root, String(this.subject?.number))] : []),
    { showCollapseAll: true },
  );

  constructor(private readonly server: Server) {}

  listen(): vscode.Disposable[] {
    return [
      this.tree.view,
      this.tree.view.onDidChangeVisibility(() => void this.renew().catch(report)),
      this.server.refreshed.event(() => this.outdate(0)),
      this.server.started.event(() => this.outdate(0)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const { subject } = this;
        if (subject && canSlice(document) && contentChanges.length > 0) {
          for (const edit of contentChanges) {
            subject.place = locationAfter(subject.place, document.uri.toString(), edit);
          }
          this.outdate(TYPING_REST);
        }
      }),
      new vscode.Disposable(() => clearTimeout(this.timer)),
    ];
  }

  async start(place: Location, direction: Direction): Promise<void> {
    const subject = { place, direction, number: ++this.started };
    const options = { location: vscode.ProgressLocation.Window, title: "Tracing" };
    const root = await vscode.window.withProgress(options, () => this.requestRoot(subject));
    if (subject.number !== this.started) {
      return;
    } else if (!root) {
      throw new Hint(NO_VALUE);
    }
    this.subject = subject;
    this.stale = false;
    this.show(root);
    await this.tree.open();
  }

  async reverse(): Promise<void> {
    if (!this.subject) {
      throw new Hint(
        "There is no trace yet. Put the cursor on a value and run “Trace to Sources”.",
      );
    }
    const { place, direction } = this.subject;
    await this.start(place, direction === "forward" ? "backward" : "forward");
  }

  private requestRoot({ place, direction }: Subject): Promise<TraceNode | null> {
    return this.server.request("slicelens/trace", { ...queryAt(place), direction });
  }

  private show(root: TraceNode): void {
    this.root = root;
    this.tree.view.message = root.complete === false ? INCOMPLETE : undefined;
    this.tree.refresh();
  }

  private outdate(pause: number): void {
    this.stale = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.renew().catch(report), pause);
  }

  /** A tree that is out of sight waits until it is looked at. */
  private async renew(): Promise<void> {
    const { subject } = this;
    if (!subject || !this.stale || !this.tree.view.visible) {
      return;
    }
    this.stale = false;
    try {
      const root = await this.requestRoot(subject);
      if (subject !== this.subject) {
        return;
      }
      // Where the traced code was deleted, its place has moved on to other code.
      if (root && root.expression === this.root?.expression) {
        this.show(root);
      } else {
        this.tree.view.message = OUTDATED;
      }
    } catch (error) {
      this.recover(error);
    }
  }

  /** The server gives up on a request, or on its ids, when the workspace changes. */
  private recover(error: unknown): void {
    if (error instanceof vscode.CancellationError && this.server.problem === undefined) {
      this.outdate(TYPING_REST);
    } else {
      this.tree.view.message = this.server.problem ?? messageOf(error);
    }
  }

  private row(node: TraceNode, id: string, parent?: TraceNode): Row {
    const canOpen = !node.repeat && (node.more || node.children.length > 0);
    // Needed only where a statement has more than one source.
    const via = node.via && parent?.children.some((each) => each.via !== node.via);
    const prefix = via ? `${shortened(node.via)} ← ` : "";
    const start = node.text.indexOf(node.expression);
    const first = prefix.length + start;
    const verb = this.subject?.direction === "forward" ? "goes" : "comes from";
    return {
      id,
      label: prefix + node.text,
      // At the start of a statement, it needs no pointing out.
      highlight: start > 0 ? [first, first + node.expression.length] : undefined,
      description: [...(parent ? [] : [`where it ${verb}`]), ...marksOf(node, parent)].join(" · "),
      details: detailsOf(node),
      icon: iconOf(node),
      warning: node.guessed,
      location: node.location,
      expanded: !parent,
      children: canOpen ? () => this.children(node, id) : undefined,
    };
  }

  private async children(node: TraceNode, id: string): Promise<Row[]> {
    const full = node.children.length > 0 ? node : await this.expand(node);
    if (!full) {
      return [];
    }
    const rest: Row = {
      id: `${id}\nrest`,
      label: `up to ${full.omitted.toLocaleString("en")} more`,
      icon: "ellipsis",
      children: async () => {
        // Guesses get only a tenth of the limit.
        const all = await this.expand(full, 10 * (full.children.length + full.omitted));
        const others = all?.children.filter((each) => !full.children.some(isSameStep(each)));
        return this.rows(others ?? [], `${id}\nrest`, all);
      },
    };
    return [
      ...withGuessesGathered(this.rows(full.children, id, full), id),
      ...(full.omitted > 0 ? [rest] : []),
    ];
  }

  private rows(nodes: TraceNode[], parentId: string, parent?: TraceNode): Row[] {
    const seen = new Map<string, number>();
    return nodes.map((node) => {
      const name = [node.function, node.text, node.via].join("\t");
      seen.set(name, (seen.get(name) ?? 0) + 1);
      return this.row(node, `${parentId}\n${name}\t${seen.get(name)}`, parent);
    });
  }

  private async expand({ id }: TraceNode, limit?: number): Promise<TraceNode | undefined> {
    try {
      return (await this.server.request("slicelens/trace", { id, limit })) ?? undefined;
    } catch (error) {
      this.recover(error);
      return undefined;
    }
  }
}

/** On real code a few sure steps can drown in guesses, which then get a closed row of their own. */
function withGuessesGathered(rows: Row[], parentId: string): Row[] {
  const sure = rows.filter((row) => !row.warning);
  const guesses = rows.filter((row) => row.warning);
  if (sure.length === 0 || guesses.length <= MOST_LOOSE_GUESSES) {
    return rows;
  }
  const label = `${guesses.length} guesses`;
  return [
    ...sure,
    { id: `${parentId}\nguesses`, label, icon: "question", warning: true, children: () => guesses },
  ];
}

/** The whole of it is in the row above. */
function shortened(via: string): string {
  const letters = Array.from(via);
  return letters.length > LONGEST_VIA ? `${letters.slice(0, LONGEST_VIA - 1).join("")}…` : via;
}

function isSameStep({ location, via }: TraceNode): (other: TraceNode) => boolean {
  return (other) =>
    other.via === via &&
    other.location.uri === location.uri &&
    compare(other.location.range.start, location.range.start) === 0;
}

function iconOf(node: TraceNode): string {
  if (node.guessed) {
    return "question";
  } else if (node.repeat) {
    return "sync";
  }
  return node.leaf === undefined ? (KIND_ICONS[node.kind] ?? "arrow-right") : "circle-filled";
}

/** The most telling come first, since the editor cuts a long row off. */
function marksOf(node: TraceNode, parent?: TraceNode): string[] {
  return [
    node.guessed && "guess",
    node.repeat && "repeat",
    node.note,
    placeName(node.location),
    node.function !== parent?.function && `in ${node.function}`,
    node.test && "test",
    node.grade === "carried" && parent?.grade !== "carried" && "carried",
    !node.repeat && node.guards[0] !== undefined && `when ${node.guards[0]}`,
    node.reason,
  ].filter((mark) => typeof mark === "string");
}

function detailsOf(node: TraceNode): string[] {
  return [
    `${placeName(node.location)} in ${node.function}`,
    ...node.guards.map((guard) => `When ${guard}`),
    node.note,
    node.guessed && `Guess: ${node.reason}`,
    node.grade === "carried" && "Carried: in another call, or at an unknown time.",
    node.repeat && "Repeat: it is shown elsewhere in this tree.",
  ].filter((line) => typeof line === "string");
}
