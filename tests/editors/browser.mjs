/** What the tests in Chromium share. editors.mk installs the tools that they use. */

import { execSync } from "node:child_process";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import * as os from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CACHE = path.join(ROOT, ".cache/editors");
export const PROGRAMS = path.join(process.env.VENV ?? path.join(ROOT, ".venv"), "bin");

/** Generous, since only a failing test waits this long. */
export const PATIENCE = 1000 * Number(process.env.PATIENCE_SECONDS ?? 120);

export const MARKUP = "<img src=x onerror=alert(1)> [go](command:workbench.action.quit) $(bug) `";
export const ODD_FILE = "<b>[x](command:y) $(bug).c";

export function launchBrowser() {
  const { chromium } = createRequire(path.join(CACHE, "browser/"))("playwright-core");
  const executablePath = execSync('command -v "${CHROMIUM:-chromium}"', {
    encoding: "utf8",
  }).trim();
  return chromium.launch({ executablePath });
}

/** A scratch folder with a copy of the test project in it, and a file that is full of markup. */
export function makeScratch() {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "slicelens-")));
  const project = path.join(scratch, "my projéct");
  fs.cpSync(path.join(ROOT, "tests/editors/project"), project, { recursive: true });
  const source = `int odd(int n)\n{\n    int first = "${MARKUP}"[n];\n    int other = 0;\n    return first;\n}\n`;
  fs.writeFileSync(path.join(project, ODD_FILE), source);
  return { scratch, project };
}

/** Repeats a check until it holds. Tests wait for states, never for a length of time. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

/**
 * Runs in the page. Finds text among the lines that a selector matches, and tells where it is and
 * whether all, some or none of it is faded. A `|` in the text marks the point that is wanted.
 */
export function inspectText([selector, marked]) {
  const wanted = marked.replace("|", "");
  for (const line of document.querySelectorAll(selector)) {
    const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    const letters = [];
    while (walker.nextNode()) {
      const node = walker.currentNode;
      letters.push(...node.data.split("").map((letter, offset) => ({ letter, node, offset })));
    }
    const start = letters
      .map(({ letter }) => letter)
      .join("")
      .replaceAll("\u00a0", " ")
      .indexOf(wanted);
    if (start >= 0) {
      const found = letters
        .slice(start, start + wanted.length)
        .filter(({ letter }) => letter.trim());
      const opacities = found.map(({ node }) =>
        Number(getComputedStyle(node.parentElement).opacity),
      );
      const faded = opacities.filter((opacity) => opacity < 1).length;
      const { node, offset } = letters[start + Math.max(0, marked.indexOf("|"))];
      const range = document.createRange();
      range.setStart(node, offset);
      range.setEnd(node, offset + 1);
      const { x, y, height } = range.getBoundingClientRect();
      const look = faded === 0 ? "lit" : faded === found.length ? "dimmed" : "mixed";
      return { look, opacity: opacities[0], x: x + 2, y: y + height / 2 };
    }
  }
  return { look: "hidden" };
}
