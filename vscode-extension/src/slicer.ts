/**
 * What is being sliced, and the latest answer. Everything on screen is drawn from this.
 *
 * A slice is either pinned by a command, or follows the cursor in focus mode. A pinned slice or chop
 * is stored in the server's union (docs/protocol.md), which moves its criteria with edits. So the
 * client only adds criteria, and asks for the union again after each change. The slice of a diff
 * is not stored, and is asked for anew.
 */

import * as vscode from "vscode";
import {
  canSlice,
  Hint,
  messageOf,
  queryAt,
  report,
  selectionOf,
  TYPING_REST,
  withEditorUri,
} from "./editor";
import { type Change, focusOptions, pinOptions } from "./options";
import type {
  Comparison,
  Criterion,
  Impact,
  Location,
  Options,
  Query,
  Slice,
  SlicedFile,
} from "./protocol";
import { contains, locationAfter, sliceAfter } from "./ranges";
import { OLD_SERVER, type Server } from "./server";

// In milliseconds.
const PAUSE_AFTER_MOVE = 30;
const PAUSE_AFTER_EDIT = 120;
const PAUSE_BEFORE_PREVIEW = 80;
/** For this long after an edit, focus mode prefers its old picture to a provisional answer. */
const WAIT_FOR_COMPLETE_ANSWER = 2000;
const NOTHING_HERE =
  "There is nothing to slice here. Put the cursor on a value or statement in a function.";

const NO_SLICE = "There is no slice yet. Put the cursor on a value and run “Slice Backward”.";
const NO_CRITERION = "This needs a criterion. Put the cursor on a change and run “Slice Forward”.";

interface Pin {
  kind: "slice" | "chop" | "changes";
  options: Options;
  /** Only for the kind "changes". */
  changes?: Comparison;
  /** It has the criteria of the pin before it, with other options. */
  adjusted?: boolean;
}

/** What one request adds to the union: a criterion, or the start and the end of a chop. */
type Addition = [criterion: Location, chopEnd?: Location];

export class Slicer {
  slice: Slice | undefined;
  /** With `slice`, the answer to a pin of changes. */
  impact: Impact | undefined;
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

  /** The pin that `slice` answers. A preview answers none. */
  private shownPin: Pin | undefined;
  /** What the keys have changed since focus mode was turned on. */
  private focusChoices: Partial<Options> = {};
  /** When the text last changed, on the clock of `performance.now`. */
  private lastEdit = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  /** Cancels the running request that refreshes `slice`. */
  private latestRequest: vscode.CancellationTokenSource | undefined;
  /** Those that the server has not confirmed yet. Until it does, they are moved with edits here. */
  private readonly additions = new Map<Addition, vscode.CancellationTokenSource>();
  /** An answer is shown only if this has not risen since it was requested. */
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
    return this.latestRequest !== undefined || this.additions.size > 0;
  }

  get options(): Options {
    return this.pin?.options ?? { ...focusOptions(), ...this.focusChoices };
  }

  file(uri: string): SlicedFile | undefined {
    return this.slice?.files.find((file) => file.uri === uri);
  }

  /** Names the slice on screen, for requests about it. */
  query(): Query {
    const criterion = this.slice?.criteria[0];
    if (this.pin?.changes) {
      throw new Hint(NO_CRITERION);
    } else if (this.pin) {
      return { union: true };
    } else if (criterion) {
      return { ...queryAt(criterion), ...this.options };
    }
    throw new Hint(NO_SLICE);
  }

  async pinAt(place: Location, choices: Partial<Options> = {}): Promise<void> {
    await this.replace({ kind: "slice", options: { ...pinOptions(), ...choices } }, [[place]]);
  }

  /** With nothing to show, the pin is dropped again. */
  async pinChanges(changes: Comparison): Promise<void> {
    const options = {
      direction: "forward",
      scope: "workspace",
      thin: false,
      grade: "carried",
    } as const;
    await this.replace({ kind: "changes", options, changes });
  }

  async add(place: Location): Promise<void> {
    await (this.pin?.kind === "slice"
      ? this.addToUnion([place], this.pin.options)
      : this.pinAt(place));
  }

  /** Pins the slice of focus mode, which a command that moves the cursor would otherwise lose. */
  async pinCurrent(): Promise<void> {
    const criterion = this.slice?.criteria[0];
    if (!this.pin && criterion) {
      await this.pinAt(criterion, this.options);
    }
  }

  async markChop(place: Location): Promise<void> {
    const from = this.chopStart;
    if (from) {
      await this.replace({ kind: "chop", options: pinOptions() }, [[from, place]]);
    } else {
      this.chopStart = place;
      this.changed.fire();
    }
  }

  /** Changes the options of all that is pinned, or else those of focus mode. */
  async adjust(change: Change): Promise<void> {
    if (!this.pin && !this.focus) {
      throw new Hint(NO_SLICE);
    }
    // While an answer is awaited, the slice on screen says nothing about the present options.
    const choices = change(this.options, this.busy ? undefined : this.slice);
    if (!this.pin) {
      Object.assign(this.focusChoices, choices);
      this.replaced.fire();
      await this.update();
      return;
    } else if (this.pin.changes && Object.keys(choices).some((name) => name !== "depth")) {
      throw new Hint("Of a slice of changes, only the depth can be changed.");
    }
    const pin = { ...this.pin, options: { ...this.pin.options, ...choices }, adjusted: true };
    const unconfirmed = [...this.additions.keys()];
    this.setPin(pin);
    const adjusted = this.server.request("slicelens/adjust", pin.options);
    await (unconfirmed.length > 0
      ? this.fill(pin, unconfirmed, adjusted)
      : adjusted.then(() => this.update()));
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
    if (!this.focus) {
      this.focusChoices = {};
    }
    this.focus = !this.focus || this.pin !== undefined;
    await this.replace(undefined);
  }

  /** The old slice stays on screen until the new one is ready, so nothing flickers. */
  private async replace(pin: Pin | undefined, additions: Addition[] = []): Promise<void> {
    const unionInvolved = this.pin !== undefined || pin !== undefined;
    this.chopStart = undefined;
    this.outdated &&= pin === undefined;
    this.setPin(pin);
    const cleared = unionInvolved ? this.server.request("slicelens/clear", {}) : undefined;
    await (pin && !pin.changes
      ? this.fill(pin, additions, cleared)
      : Promise.all([cleared, this.update()]));
  }

  private setPin(pin: Pin | undefined): void {
    this.cancel();
    this.additions.forEach((source) => source.cancel());
    this.additions.clear();
    this.pin = pin;
    this.replaced.fire();
  }

  /** Adds a pin's first criteria, once the union is `ready` for them. */
  private async fill(pin: Pin, additions: Addition[], ready?: Promise<unknown>): Promise<void> {
    const work = additions.map((addition) => this.addToUnion(addition, pin.options, ready));
    const timer = setTimeout(() => void this.preview(), PAUSE_BEFORE_PREVIEW);
    await Promise.all([ready, ...work]).finally(() => clearTimeout(timer));
  }

  /** While a pin waits for the index, the server's preview is shown in place of the old slice. */
  private async preview(): Promise<void> {
    const { pin } = this;
    const [addition] = this.additions;
    if (!pin || !addition || this.shownPin === pin) {
      return;
    }
    const [places, { token }] = addition;
    const edit = this.lastEdit;
    const query = { ...additionQuery(places, pin.options), preview: true };
    const answer = await this.request(query, token).catch((error: unknown) =>
      this.server.log.warn(messageOf(error)),
    );
    const wanted = this.additions.has(places) && this.shownPin !== pin;
    if (answer !== undefined && wanted && edit === this.lastEdit) {
      this.show(answer ?? undefined);
      this.shownPin = undefined;
    }
  }

  /** If an edit cancels the request, it is sent again with the criterion's new position. */
  private async addToUnion(
    places: Addition,
    options: Options,
    after?: Promise<unknown>,
  ): Promise<void> {
    // A copy, since `onEdit` changes it in place.
    const addition = structuredClone(places);
    const source = new vscode.CancellationTokenSource();
    this.additions.set(addition, source);
    this.changed.fire();
    let answer: Slice | null | undefined;
    let revision = this.revision;
    try {
      await after;
      do {
        this.cancel();
        revision = this.revision;
        answer = await this.request(additionQuery(addition, options), source.token);
      } while (
        answer === undefined &&
        this.additions.has(addition) &&
        this.server.problem === undefined
      );
    } catch (error) {
      // A pin whose first criterion failed has nothing in it.
      if (after && this.additions.delete(addition)) {
        this.pin = undefined;
        this.show(undefined, messageOf(error));
      }
      throw error;
    } finally {
      if (this.additions.delete(addition)) {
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

  /** Cancels the request before it. Undefined if an edit or a newer request cancels this one. */
  private async latest<Answer>(
    send: (token: vscode.CancellationToken) => Promise<Answer | undefined>,
  ): Promise<Answer | undefined> {
    const source = new vscode.CancellationTokenSource();
    this.cancel();
    this.latestRequest = source;
    this.changed.fire();
    try {
      const answer = await send(source.token);
      return source.token.isCancellationRequested ? undefined : answer;
    } finally {
      if (this.latestRequest === source) {
        this.latestRequest = undefined;
      }
    }
  }

  private requestLatest(query: Query): Promise<Slice | null | undefined> {
    return this.latest((token) => this.request(query, token));
  }

  private async request(
    query: Query,
    token: vscode.CancellationToken,
  ): Promise<Slice | null | undefined> {
    const answer = await unlessCancelled(
      this.server.request("slicelens/slice", forDrawing(query), token),
    );
    if (answer && !Object.hasOwn(answer, "frontier")) {
      throw new Error(OLD_SERVER);
    }
    return answer;
  }

  private async update(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const cursor = editor && canSlice(editor.document) ? selectionOf(editor) : undefined;
    if (this.additions.size > 0) {
      this.revision++;
      await this.preview();
      return;
    }
    try {
      if (this.pin?.changes) {
        await this.updateChanges(this.pin, this.pin.changes);
      } else if (this.pin) {
        await this.updatePin();
      } else if (!this.focus) {
        this.show(undefined);
      } else if (cursor) {
        await this.updateFocus(cursor);
      }
    } catch (error) {
      this.show(undefined, messageOf(error));
    }
  }

  private async updatePin(): Promise<void> {
    const answer = await this.requestLatest({ union: true });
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

  private async updateChanges(pin: Pin, changes: Comparison): Promise<void> {
    const isFirst = this.shownPin?.changes !== changes;
    if (!isFirst && this.putOff(TYPING_REST)) {
      return;
    }
    const params = {
      ...forDrawing({ depth: pin.options.depth }),
      ...changes,
      slice: true as const,
    };
    try {
      const impact = await this.latest((token) =>
        unlessCancelled(this.server.request("slicelens/impact", params, token)),
      );
      if (!impact) {
        this.retry();
      } else if (!isFirst || impact.functions.length + impact.removed.length > 0) {
        this.show(impact.slice ?? undefined, undefined, impact);
      } else if (impact.changes.length === 0) {
        throw new Hint(`No C or Java code has changed since ${changes.revision}.`);
      } else {
        throw new Hint(`The changes since ${changes.revision} affect no function.`);
      }
    } catch (error) {
      if (!isFirst || this.pin !== pin) {
        throw error;
      }
      report(error);
      await this.replace(undefined);
    }
  }

  /** If the last edit is less than `pause` ago, schedules an update for then. */
  private putOff(pause: number): boolean {
    const left = this.lastEdit + pause - performance.now();
    if (left > 0) {
      this.schedule(left);
    }
    return left > 0;
  }

  private async updateFocus(cursor: Location): Promise<void> {
    if (this.putOff(TYPING_REST)) {
      return;
    }
    let answer = await this.requestLatest({ ...queryAt(cursor), ...this.options });
    const last = this.slice?.criteria[0];
    if (answer === null && last && hasFunctionAt(this.slice, cursor)) {
      // Between two words the last criterion stays, or the whole function would light up.
      answer = await this.requestLatest({ ...queryAt(last), ...this.options });
    }
    const worse = this.outdated && this.slice?.complete && answer?.complete === false;
    if (answer === undefined) {
      this.retry();
    } else if (worse && this.putOff(WAIT_FOR_COMPLETE_ANSWER)) {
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

  /** A new server process has an empty union, so the pinned criteria are added again. */
  private async restore(): Promise<void> {
    if (this.pin && !this.pin.changes && this.pin === this.shownPin && this.slice) {
      const { criteria } = this.slice;
      const [first, second] = criteria;
      const confirmed: Addition[] =
        this.pin.kind === "chop" && first ? [[first, second]] : criteria.map((each) => [each]);
      await this.replace(this.pin, [...confirmed, ...this.additions.keys()]).catch(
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
    this.lastEdit = performance.now();
    const unknownToServer = [...this.additions.keys(), this.chopStart].flat();
    for (const edit of contentChanges) {
      this.slice &&= sliceAfter(this.slice, uri, edit);
      for (const place of unknownToServer) {
        if (place) {
          place.range = locationAfter(place, uri, edit).range;
        }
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
    this.latestRequest?.cancel();
    this.timer = this.latestRequest = undefined;
    this.revision++;
  }

  private show(slice: Slice | undefined, problem?: string, impact?: Impact): void {
    this.impact = impact;
    this.slice = slice && {
      ...slice,
      criteria: slice.criteria.map(withEditorUri),
      files: slice.files.map(withEditorUri),
      assumptions: slice.assumptions.map(withEditorUri),
      frontier: slice.frontier.map(withEditorUri),
    };
    this.outdated &&= slice === undefined && this.pin !== undefined;
    this.problem = problem;
    this.shownPin = this.pin;
    this.changed.fire();
  }
}

function hasFunctionAt(slice: Slice | undefined, { uri, range }: Location): boolean {
  const file = slice?.files.find((each) => each.uri === uri);
  return file?.functions.some((each) => contains(each.range, range.start)) ?? false;
}

function additionQuery([criterion, to]: Addition, options: Options): Query {
  return { ...queryAt(criterion), ...options, to, union: true };
}

function forDrawing(query: Query): Query {
  return { ...query, include: visibleFiles(), overview: true };
}

async function unlessCancelled<Answer>(request: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof vscode.CancellationError) {
      return undefined;
    }
    throw error;
  }
}

function visibleFiles(): string[] {
  const documents = vscode.window.visibleTextEditors.map((editor) => editor.document);
  return documents.filter(canSlice).map((document) => document.uri.toString());
}
