/**
 * What is being sliced, and the latest answer. Everything on screen is drawn from this.
 *
 * A pinned slice is the server's running union, whose criteria the server moves with edits. The
 * two ends of a chop are moved here.
 */

import * as vscode from "vscode";
import { canSlice, Hint, messageOf, selectionOf, setting, withEditorUri } from "./editor";
import type { Criterion, Location, Options, Query, Slice, SlicedFile } from "./protocol";
import { compare, contains, locationAfter, sliceAfter } from "./ranges";
import type { Server } from "./server";

const PAUSE_AFTER_MOVE = 30;
const PAUSE_AFTER_EDIT = 120;
const PAUSE_BEFORE_PREVIEW = 250;
const NOTHING_HERE =
  "There is nothing to slice here. Put the cursor on a value or statement in a function.";

type Pin =
  | { kind: "union"; options: Options }
  | { kind: "chop"; options: Options; from: Location; to: Location };

export class Slicer {
  slice: Slice | undefined;
  pin: Pin | undefined;
  /** Follow the cursor whenever nothing is pinned. */
  focus = false;
  chopStart: Location | undefined;
  /** The text has changed since the slice was computed. */
  outdated = false;
  problem: string | undefined;

  readonly changed = new vscode.EventEmitter<void>();
  /** The user has asked for another slice, or for none. */
  readonly replaced = new vscode.EventEmitter<void>();

  /** The pin that `slice` answers. */
  private shownPin: Pin | undefined;
  private timer: NodeJS.Timeout | undefined;
  private asking: vscode.CancellationTokenSource | undefined;
  /** Criteria on their way into the union. */
  private readonly additions = new Map<Location, vscode.CancellationTokenSource>();
  /** Rises whenever answers in flight become useless. */
  private revision = 0;

  constructor(private readonly server: Server) {}

  listen(): vscode.Disposable[] {
    const follow = () => {
      if (this.focus && !this.pin) {
        this.schedule(PAUSE_AFTER_MOVE);
      }
    };
    return [
      vscode.workspace.onDidChangeTextDocument((event) => this.onEdit(event)),
      vscode.window.onDidChangeTextEditorSelection(follow),
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeVisibleTextEditors(() => {
        if (
          this.pin?.options.scope === "workspace" &&
          visibleFiles().some((uri) => !this.file(uri))
        ) {
          this.schedule(PAUSE_AFTER_MOVE);
        }
      }),
      // Closing a file without saving it takes its edits back.
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (canSlice(document)) {
          this.schedule(PAUSE_AFTER_EDIT);
        }
      }),
      this.server.refreshed.event(() => this.schedule(0)),
      this.server.started.event(() => void this.restore()),
      new vscode.Disposable(() => this.cancel()),
    ];
  }

  get busy(): boolean {
    return this.asking !== undefined || this.additions.size > 0;
  }

  get options(): Options {
    return (
      this.pin?.options ?? {
        direction: setting("focusDirection", "backward"),
        scope: setting("focusScope", "function"),
        thin: false,
      }
    );
  }

  file(uri: string): SlicedFile | undefined {
    return this.slice?.files.find((file) => file.uri === uri);
  }

  /** Names the slice on screen, for requests about it. */
  query(): Query {
    const criterion = this.slice?.criteria[0];
    if (this.pin) {
      return pinQuery(this.pin);
    } else if (criterion) {
      return { ...queryAt(criterion), ...this.options };
    }
    throw new Hint("There is no slice yet. Put the cursor on a value and run “Slice Backward”.");
  }

  async pinAt(place: Location, choices: Partial<Options> = {}): Promise<void> {
    await this.replace({ kind: "union", options: pinOptions(choices) }, [place]);
  }

  async add(place: Location): Promise<void> {
    await (this.pin?.kind === "union" ? this.join(place, this.pin.options) : this.pinAt(place));
  }

  /** Commands that move the cursor would otherwise lose the slice of focus mode. */
  async hold(): Promise<void> {
    const criterion = this.slice?.criteria[0];
    if (!this.pin && criterion) {
      await this.pinAt(criterion, this.options);
    }
  }

  async markChop(place: Location): Promise<void> {
    const from = this.chopStart;
    if (from) {
      await this.replace({ kind: "chop", options: pinOptions({}), from, to: place });
    } else {
      this.chopStart = place;
      this.changed.fire();
    }
  }

  async remove({ id }: Criterion): Promise<void> {
    if (id === undefined) {
      await this.clear();
    } else {
      await this.server.request("slicelens/remove", { id });
      this.replaced.fire();
      await this.update();
    }
  }

  /** Drops the pin, and with no pin leaves focus mode. */
  async clear(): Promise<void> {
    this.focus &&= this.pin !== undefined || this.chopStart !== undefined;
    await this.replace(undefined);
  }

  async toggleFocus(): Promise<void> {
    this.focus = !this.focus || this.pin !== undefined;
    await this.replace(undefined);
  }

  /** The old slice stays on screen until the new one is ready, so nothing flickers. */
  private async replace(pin: Pin | undefined, criteria: Location[] = []): Promise<void> {
    const unionInvolved = this.pin?.kind === "union" || pin?.kind === "union";
    this.cancel();
    this.additions.forEach((source) => source.cancel());
    this.additions.clear();
    this.pin = pin;
    this.chopStart = undefined;
    this.outdated &&= pin === undefined;
    this.replaced.fire();
    const cleared = unionInvolved ? this.server.request("slicelens/clear", {}) : undefined;
    const work =
      pin?.kind === "union"
        ? criteria.map((place) => this.join(place, pin.options, cleared))
        : [this.update()];
    const preview = setTimeout(() => {
      this.preview(pin).catch((error: unknown) => this.server.log.warn(messageOf(error)));
    }, PAUSE_BEFORE_PREVIEW);
    await Promise.all([cleared, ...work]).finally(() => clearTimeout(preview));
    if (pin?.kind === "chop" && !this.pin) {
      throw new Hint(NOTHING_HERE);
    }
  }

  /** While a pin waits for the index, its own function is shown in place of the old slice. */
  private async preview(pin: Pin | undefined): Promise<void> {
    const [addition] = this.additions;
    if (!pin || this.pin !== pin || this.shownPin === pin) {
      return;
    }
    const revision = this.revision;
    const query = addition && {
      ...queryAt(addition[0]),
      ...pin.options,
      scope: "function" as const,
    };
    const answer = query && (await this.request(query, addition[1].token));
    if (this.pin === pin && this.shownPin !== pin && revision === this.revision) {
      this.show(answer ? { ...answer, complete: false } : undefined);
    }
  }

  /** Unlike other requests, an addition outlives an edit: it is asked again at its new place. */
  private async join(
    { uri, range }: Location,
    options: Options,
    after?: Promise<unknown>,
  ): Promise<void> {
    const mark = { uri, range };
    const source = new vscode.CancellationTokenSource();
    this.additions.set(mark, source);
    this.changed.fire();
    let answer: Slice | null | undefined;
    let revision = this.revision;
    try {
      await after;
      do {
        this.cancel();
        revision = this.revision;
        answer = await this.request({ ...queryAt(mark), ...options, union: true }, source.token);
      } while (
        answer === undefined &&
        this.additions.has(mark) &&
        this.server.problem === undefined
      );
    } catch (error) {
      // A pin whose first criterion failed has nothing in it.
      if (after && this.additions.delete(mark)) {
        this.pin = undefined;
        this.show(undefined, messageOf(error));
      }
      throw error;
    } finally {
      if (this.additions.delete(mark)) {
        if (answer && revision === this.revision) {
          this.show(answer);
        } else {
          await this.update();
        }
      }
    }
    if (answer === null) {
      throw new Hint(NOTHING_HERE);
    }
  }

  /** Undefined if the answer was overtaken by an edit or a newer request. */
  private async ask(query: Query): Promise<Slice | null | undefined> {
    const source = new vscode.CancellationTokenSource();
    this.cancel();
    this.asking = source;
    this.changed.fire();
    try {
      const answer = await this.request(query, source.token);
      return source.token.isCancellationRequested ? undefined : answer;
    } finally {
      if (this.asking === source) {
        this.asking = undefined;
      }
    }
  }

  private async request(
    query: Query,
    token: vscode.CancellationToken,
  ): Promise<Slice | null | undefined> {
    try {
      return await this.server.request(
        "slicelens/slice",
        { ...query, include: visibleFiles() },
        token,
      );
    } catch (error) {
      if (error instanceof vscode.CancellationError) {
        return undefined;
      }
      throw error;
    }
  }

  private async update(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const cursor = editor && canSlice(editor.document) ? selectionOf(editor) : undefined;
    if (this.additions.size > 0) {
      this.revision++;
      return;
    }
    try {
      if (this.pin) {
        await this.updatePin(this.pin);
      } else if (!this.focus) {
        this.show(undefined);
      } else if (cursor) {
        await this.updateFocus(cursor);
      }
    } catch (error) {
      this.show(undefined, messageOf(error));
    }
  }

  private async updatePin(pin: Pin): Promise<void> {
    const answer = await this.ask(pinQuery(pin));
    if (answer === undefined) {
      this.retry();
    } else if (answer === null && !this.outdated) {
      this.pin = undefined;
      await this.update();
    } else {
      // While the criterion itself is being retyped the pin stays, and nothing is dimmed.
      this.show(answer ?? undefined);
    }
  }

  private async updateFocus(cursor: Location): Promise<void> {
    const answer = await this.ask({ ...queryAt(cursor), ...this.options });
    const sameFunction = this.file(cursor.uri)?.functions.some(({ range }) =>
      contains(range, cursor.range.start),
    );
    if (answer === undefined) {
      this.retry();
    } else if (answer === null && sameFunction && !this.outdated) {
      // Crossing a blank does not flash the whole function.
      this.changed.fire();
    } else {
      this.show(answer ?? undefined);
    }
  }

  /** The server may give up on a request for reasons of its own, such as a change on disk. */
  private retry(): void {
    if (!this.busy && this.timer === undefined && this.server.problem === undefined) {
      this.schedule(PAUSE_AFTER_EDIT);
    }
    this.changed.fire();
  }

  /** A new server process has an empty union. */
  private async restore(): Promise<void> {
    if (this.pin?.kind === "union" && this.pin === this.shownPin && this.slice) {
      await this.replace(this.pin, [...this.slice.criteria, ...this.additions.keys()]).catch(
        (error: unknown) => this.show(undefined, messageOf(error)),
      );
    } else {
      this.schedule(0);
    }
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !canSlice(document)) {
      return;
    }
    const uri = document.uri.toString();
    const ends = this.pin?.kind === "chop" ? [this.pin.from, this.pin.to] : [];
    for (const edit of contentChanges) {
      this.slice &&= sliceAfter(this.slice, uri, edit);
      for (const mark of [
        ...this.additions.keys(),
        ...ends,
        ...(this.chopStart ? [this.chopStart] : []),
      ]) {
        mark.range = locationAfter(mark, uri, edit).range;
      }
    }
    if (this.pin ?? this.focus) {
      this.outdated = true;
      this.cancel();
      this.schedule(PAUSE_AFTER_EDIT);
      this.changed.fire();
    }
  }

  schedule(pause: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      void this.update();
    }, pause);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.asking?.cancel();
    this.timer = this.asking = undefined;
    this.revision++;
  }

  private show(slice: Slice | undefined, problem?: string): void {
    this.slice = slice && {
      ...slice,
      criteria: slice.criteria.map(withEditorUri),
      files: slice.files.map(withEditorUri),
      assumptions: slice.assumptions.map(withEditorUri),
    };
    this.outdated &&= slice === undefined && this.pin !== undefined;
    this.problem = problem;
    this.shownPin = this.pin;
    this.changed.fire();
  }
}

function pinOptions(choices: Partial<Options>): Options {
  return { direction: "backward", scope: setting("scope", "workspace"), thin: false, ...choices };
}

function pinQuery(pin: Pin): Query {
  return pin.kind === "union"
    ? { union: true }
    : { ...queryAt(pin.from), scope: pin.options.scope, to: pin.to };
}

function queryAt({ uri, range }: Location): Query {
  const selected = compare(range.start, range.end) < 0;
  return { textDocument: { uri }, position: range.start, ...(selected ? { range } : {}) };
}

function visibleFiles(): string[] {
  const documents = vscode.window.visibleTextEditors.map((editor) => editor.document);
  return documents.filter(canSlice).map((document) => document.uri.toString());
}
