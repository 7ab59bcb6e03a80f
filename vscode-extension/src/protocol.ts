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

export interface Options {
  direction: "backward" | "forward";
  scope: "function" | "workspace";
  thin: boolean;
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

export interface SlicedFile {
  uri: string;
  ranges: Range[];
  dimmed: Range[];
  inactive: Range[];
  functions: { name: string; range: Range }[];
  overview: FileOverview;
}

export interface Slice {
  criteria: Criterion[];
  files: SlicedFile[];
  complete: boolean;
  assumptions: (Location & { message: string })[];
  overview: { lineCount: number; fileCount: number };
}

export interface Step {
  location: Location;
  kind: string;
  sentence: string;
  function: string;
}

export interface GraphNode extends Location {
  id: number;
  text: string;
  function: string;
  criterion: boolean;
}

export interface Graph {
  /** Nearest to the criterion first. */
  nodes: GraphNode[];
  edges: { source: number; target: number; kind: string }[];
  complete: boolean;
}

export interface Requests {
  "slicelens/slice": [Query, Slice | null];
  "slicelens/clear": [object, unknown];
  "slicelens/remove": [{ id: number }, unknown];
  "slicelens/why": [Query & { about: Location }, { steps: Step[] } | null];
  "slicelens/graph": [Query & { limit: number }, Graph | null];
  "slicelens/extract": [Query, { files: { uri: string; text: string }[] } | null];
}
