/** What the extension shows between a keystroke and the server's answer. */

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { ROOT } from "../browser.mjs";

const { buildSync } = createRequire(`${ROOT}/vscode-extension/`)("esbuild");
const built = buildSync({
  entryPoints: [`${ROOT}/vscode-extension/src/ranges.ts`],
  format: "esm",
  write: false,
});
const { sliceAfter } = await import(
  `data:text/javascript,${encodeURIComponent(built.outputFiles[0].text)}`
);

function rangeOf(text, part) {
  const position = (offset) => {
    const lines = text.slice(0, offset).split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  return { start: position(text.indexOf(part)), end: position(text.indexOf(part) + part.length) };
}

function textOf(text, { start, end }) {
  const offset = ({ line, character }) =>
    text.split("\n").slice(0, line).join("").length + line + character;
  return text.slice(offset(start), offset(end));
}

function sliceOf(file, criteria = []) {
  const empty = {
    uri: "u",
    ranges: [],
    dimmed: [],
    inactive: [],
    functions: [],
    grades: { value: [], reach: [], carried: [] },
    contextGrades: { reach: [], carried: [] },
    overview: { lines: [], folds: [] },
  };
  return { criteria, assumptions: [], frontier: [], files: [{ ...empty, ...file }] };
}

const TEXT = "a = 1;\nb = 2;\nc = 3;\nreturn x + total;\n";

for (const [name, old, replacement, dimmed, criterion] of [
  ["typing undims the line", "2", "total", ["a = 1;\n", "c = 3;"], "total"],
  ["new lines are not dimmed", "2;", "2;\nd = 4;", ["a = 1;\n", "c = 3;"], "total"],
  ["joined lines are not dimmed", ";\nb", "", ["c = 3;"], "total"],
  ["the criterion moves along its line", "x", "😀\n  y", ["a = 1;\nb = 2;\nc = 3;"], "total"],
  ["the criterion grows from inside", "ota", "OTAAA", ["a = 1;\nb = 2;\nc = 3;"], "tOTAAAl"],
]) {
  test(name, () => {
    const faded = [rangeOf(TEXT, "a = 1;\nb = 2;\nc = 3;")];
    const slice = sliceOf(
      {
        dimmed: faded,
        grades: { value: [], reach: faded, carried: [] },
        contextGrades: { reach: [], carried: faded },
      },
      [{ uri: "u", range: rangeOf(TEXT, "total") }],
    );
    const moved = sliceAfter(slice, "u", { range: rangeOf(TEXT, old), text: replacement });
    const edited = TEXT.replace(old, replacement);
    assert.deepEqual(
      moved.files[0].dimmed.map((range) => textOf(edited, range)),
      dimmed,
    );
    assert.deepEqual(moved.files[0].grades.reach, moved.files[0].dimmed);
    assert.deepEqual(moved.files[0].contextGrades.carried, moved.files[0].dimmed);
    assert.equal(textOf(edited, moved.criteria[0].range), criterion);
  });
}

test("an edit drops the fold that it touches, and moves the other folds and the lit lines", () => {
  const text = "a;\nb;\nlit;\nc;\nd;\n";
  const overview = {
    lines: [rangeOf(text, "lit;")],
    folds: [rangeOf(text, "a;\nb;"), rangeOf(text, "c;\nd;")],
  };
  const slice = sliceOf({ overview });
  const moved = sliceAfter(slice, "u", { range: rangeOf(text, "b"), text: "x;\ny" });
  const edited = text.replace("b", "x;\ny");
  assert.deepEqual(moved.files[0].overview, {
    lines: [rangeOf(edited, "lit;")],
    folds: [rangeOf(edited, "c;\nd;")],
  });
});
