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
}

export interface Criterion extends Location {
  text: string;
  id?: number;
}

export interface SlicedFile {
  uri: string;
  ranges: Range[];
  dimmed: Range[];
  inactive: Range[];
  functions: { name: string; range: Range }[];
}

export interface Slice {
  criteria: Criterion[];
  files: SlicedFile[];
  complete: boolean;
  assumptions: (Location & { message: string })[];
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
