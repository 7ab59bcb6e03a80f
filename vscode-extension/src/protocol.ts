/** The server's own requests, as docs/protocol.md describes them. The webview shares these types. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export type Grade = "value" | "reach" | "carried";

export type Direction = "backward" | "forward";

export interface Options {
  direction: Direction;
  scope: "function" | "workspace";
  thin: boolean;
  /** The lowest grade to keep. */
  grade: Grade;
  depth?: number;
}

export interface Query extends Partial<Options> {
  textDocument?: { uri: string };
  position?: Position;
  range?: Range;
  to?: Location;
  union?: boolean;
  include?: string[];
  overview?: boolean;
  preview?: boolean;
}

export interface Criterion extends Location {
  text: string;
  id?: number;
}

export interface FileOverview {
  /** The first lit range of each line that has one. */
  lines: Range[];
  /** Runs of whole lines that are dimmed. */
  folds: Range[];
}

export interface SlicedFunction {
  name: string;
  range: Range;
  /** In calls from a criterion's function. Null if only memory ties it to the rest. */
  distance: number | null;
  test: boolean;
}

/** The lines of one function that have one grade. The numbers are indices. */
export interface Part {
  file: number;
  function: number;
  grade: Grade;
  lines: number[];
}

export interface SlicedFile {
  uri: string;
  ranges: Range[];
  dimmed: Range[];
  inactive: Range[];
  grades: Record<Grade, Range[]>;
  contextGrades: Record<"reach" | "carried", Range[]>;
  functions: SlicedFunction[];
  overview: FileOverview;
}

export interface Slice {
  criteria: Criterion[];
  files: SlicedFile[];
  complete: boolean;
  assumptions: (Location & { message: string })[];
  frontier: (Location & { name: string })[];
  overview: {
    lineCount: number;
    fileCount: number;
    lineCounts: Record<Grade, number>;
    /** In reading order. */
    parts: Part[];
  };
}

export interface Step {
  location: Location;
  kind: string;
  /** The step's line of code. */
  text: string;
  /** A sentence with no markup. */
  plain: string;
  function: string;
  guessed: boolean;
  reason?: string;
}

export interface TraceNode {
  id: string;
  location: Location;
  function: string;
  /** The statement, and the part of it that is traced. */
  text: string;
  expression: string;
  kind: string;
  grade: Grade;
  guessed: boolean;
  reason?: string;
  /** The part of the parent's statement that leads here. */
  via: string;
  guards: string[];
  test: boolean;
  repeat: boolean;
  leaf?: string;
  note?: string;
  children: TraceNode[];
  more: boolean;
  omitted: number;
  complete?: boolean;
}

export interface Comparison {
  revision: string;
  textDocument?: { uri: string };
}

export interface AffectedFunction {
  name: string;
  location: Location;
  distance: number;
  grade: Grade;
  test: boolean;
}

export interface Impact {
  changes: Location[];
  /** Nearest first. */
  functions: AffectedFunction[];
  removed: { name: string; uri: string }[];
  complete: boolean;
  slice: Slice | null;
}

export interface GraphNode extends Location {
  id: number;
  text: string;
  function: string;
  criterion: boolean;
  grade: Grade;
}

export interface Graph {
  /** Nearest to the criterion first. */
  nodes: GraphNode[];
  edges: { source: number; target: number; kind: string }[];
  complete: boolean;
}

export interface Requests {
  "slicelens/slice": [Query, Slice | null];
  "slicelens/adjust": [Options, unknown];
  "slicelens/clear": [object, unknown];
  "slicelens/remove": [{ id: number }, unknown];
  "slicelens/why": [Query & { about: Location }, { steps: Step[] } | null];
  "slicelens/trace": [Query | { id: string; limit?: number }, TraceNode | null];
  "slicelens/impact": [Query & Comparison & { slice: true }, Impact];
  "slicelens/graph": [Query & { limit: number }, Graph | null];
  "slicelens/extract": [Query, { files: { uri: string; text: string }[] } | null];
}
