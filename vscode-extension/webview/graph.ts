/**
 * Draws the graph of a slice. Each function is a card that lists its statements in source order,
 * the criterion's first and then those of the highest grade. Dependences are arcs beside the code: inside a function on the left, and
 * between functions on the right.
 */

import type { Graph, GraphNode } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: { open?: number }): void };

/** Above this many statements, only the criterion's function starts out open. */
const MOST_STATEMENTS_OPEN = 60;
/** Above this many arcs on a side, it shows only those of the row under the pointer. */
const MOST_ARCS = 150;
const GRADES = ["value", "reach", "carried"];
const SVG = "http://www.w3.org/2000/svg";
const LEGEND = { data: "data", memory: "memory", control: "control", call: "call" };
const COLOUR_OF_KIND: Record<string, string> = {
  argument: "call",
  return: "call",
  exception: "control",
};

const editor = acquireVsCodeApi();
/** The cards that the user has opened or closed. */
const chosen = new Map<string, boolean>();

window.addEventListener(
  "message",
  ({ data }: MessageEvent<{ graph: Graph | null; problem?: string }>) => {
    if (data.graph) {
      draw(data.graph);
    } else {
      document.body.replaceChildren(element("p", "note", data.problem ?? "There is no slice."));
    }
  },
);
document.body.append(element("p", "note", "Following the dependences…"));
editor.postMessage({});

function draw(graph: Graph): void {
  const functions = new Map<string, GraphNode[]>();
  const rank = (node: GraphNode) => (node.criterion ? -1 : GRADES.indexOf(node.grade));
  for (const node of graph.nodes.toSorted((a, b) => rank(a) - rank(b))) {
    const key = `${node.uri} ${node.function}`;
    functions.set(key, [...(functions.get(key) ?? []), node]);
  }
  const anchors = new Map<number, HTMLElement>();
  const sheet = element("main");
  for (const [key, nodes] of functions) {
    const small = graph.nodes.length <= MOST_STATEMENTS_OPEN;
    const open = chosen.get(key) ?? (small || nodes.some((node) => node.criterion));
    sheet.append(
      card(nodes, open, anchors, () => {
        chosen.set(key, !open);
        draw(graph);
        document
          .querySelectorAll<HTMLElement>(".function")
          [[...functions.keys()].indexOf(key)]?.focus();
      }),
    );
  }
  document.body.replaceChildren(legend(graph, functions.size), sheet);
  sheet.append(arcs(graph, anchors, sheet));
  if (sheet.querySelector(".crowded")) {
    sheet.before(element("p", "note", "Point at a row to see all its dependences."));
  }
}

function legend(graph: Graph, functions: number): HTMLElement {
  const size = `${graph.nodes.length} statements in ${functions} function${functions === 1 ? "" : "s"}`;
  const header = element("header", "", graph.complete ? size : `The nearest ${size}`);
  header.append(
    ...Object.entries(LEGEND).map(([kind, label]) => element("span", `key ${kind}`, label)),
  );
  return header;
}

function card(
  nodes: GraphNode[],
  open: boolean,
  anchors: Map<number, HTMLElement>,
  toggle: () => void,
): HTMLElement {
  const { uri, function: name } = nodes[0] as GraphNode;
  const file = decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
  const heading = element("button", "function", `${open ? "▾" : "▸"} ${name}`);
  heading.append(element("span", "place", open ? file : `${file} · ${nodes.length}`));
  heading.setAttribute("aria-expanded", String(open));
  heading.addEventListener("click", toggle);
  const section = element("section");
  section.append(heading);
  const inOrder = nodes.toSorted(
    ({ range: a }, { range: b }) =>
      a.start.line - b.start.line || a.start.character - b.start.character,
  );
  for (const node of inOrder) {
    anchors.set(node.id, open ? section.appendChild(statement(node)) : heading);
  }
  return section;
}

function statement(node: GraphNode): HTMLElement {
  const row = element("button", `node ${node.grade}${node.criterion ? " criterion" : ""}`);
  row.append(element("span", "line", String(node.range.start.line + 1)), node.text);
  if (node.grade !== "value") {
    row.append(element("span", "place", node.grade));
  }
  row.title = node.text;
  row.addEventListener("click", () => editor.postMessage({ open: node.id }));
  return row;
}

function arcs(graph: Graph, anchors: Map<number, HTMLElement>, sheet: HTMLElement): SVGElement {
  const canvas = document.createElementNS(SVG, "svg");
  const touching = new Map<HTMLElement, Element[]>();
  const top = sheet.getBoundingClientRect().top;
  const middle = (row: HTMLElement) => row.getBoundingClientRect().top - top + row.offsetHeight / 2;
  const sides = [
    document.createElementNS(SVG, "svg"),
    document.createElementNS(SVG, "svg"),
  ] as const;
  const drawn = new Set<string>();
  for (const { source, target, kind } of graph.edges) {
    const [from, to] = [anchors.get(source), anchors.get(target)];
    if (!from || !to || from === to) {
      continue;
    }
    const inside = from.parentElement === to.parentElement;
    const colour = COLOUR_OF_KIND[kind] ?? kind;
    const shape = arc(middle(from), middle(to), inside ? -1 : 1);
    if (!drawn.has(colour + shape)) {
      drawn.add(colour + shape);
      const path = sides[inside ? 0 : 1].appendChild(document.createElementNS(SVG, "path"));
      path.setAttribute("class", colour);
      path.setAttribute("d", shape);
      touching
        .set(from, [...(touching.get(from) ?? []), path, to])
        .set(to, [...(touching.get(to) ?? []), path, from]);
    }
  }
  // The right side is placed by percentage, so the arcs survive a change of width.
  sides[1].setAttribute("x", "100%");
  canvas.append(...sides);
  sides.forEach((side) => side.classList.toggle("crowded", side.childElementCount > MOST_ARCS));
  for (const [row, related] of touching) {
    for (const [event, on] of [
      ["mouseenter", true],
      ["focus", true],
      ["mouseleave", false],
      ["blur", false],
    ] as const) {
      row.addEventListener(event, () =>
        [canvas, ...related].forEach((part) => part.classList.toggle("related", on)),
      );
    }
  }
  return canvas;
}

/** Longer arcs swing further out. The arrow points at the statement that depends on the other. */
function arc(from: number, to: number, side: number): string {
  const swing = side * Math.round(14 + (76 * Math.abs(to - from)) / (Math.abs(to - from) + 220));
  const [start, end, barb] = [Math.round(from + 3), Math.round(to - 3), side * 6];
  return `M0 ${start}C${swing} ${start} ${swing} ${end} 0 ${end}m${barb} -3l${-barb} 3l${barb} 3`;
}

function element(tag: string, className = "", text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}
