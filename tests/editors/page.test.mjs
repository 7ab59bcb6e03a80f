/** `--format html`, as Chromium shows it. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inspectText, launchBrowser, makeScratch, MARKUP, ODD_FILE, PROGRAMS } from "./browser.mjs";

const { scratch, project } = makeScratch();
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  fs.rmSync(scratch, { recursive: true });
});

async function show(criterion) {
  const words = ["slice", criterion, "--format", "html", "--no-cache"];
  fs.writeFileSync(
    `${scratch}/slice.html`,
    execFileSync(`${PROGRAMS}/slicelens`, words, { cwd: project }),
  );
  const page = await browser.newPage({ viewport: { width: 1200, height: 300 } });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(`${scratch}/slice.html`).href);
  assert.equal(requests.length, 1);
  return page;
}

for (const [main, other] of [
  ["measure.c", "scale.c"],
  ["Measure.java", "Scale.java"],
]) {
  test(`${main}: the page dims what is not in the slice, and lists the files`, async () => {
    const page = await show(`${main}:16:area`);
    for (const [text, look] of Object.entries({
      'label = "größe 😀";': "dimmed",
      "scale(width) * height;": "lit",
      "calls = calls + 1;": "dimmed",
      "return value * 3;": "lit",
    })) {
      assert.equal((await page.evaluate(inspectText, [".line", text])).look, look, text);
    }
    assert.deepEqual(await page.locator("mark").allInnerTexts(), ["area"]);
    assert.deepEqual(await page.locator("#files > li > a").allInnerTexts(), [main, other]);
    const top = async () => (await page.evaluate(inspectText, [".line", "value * 3"])).y;
    assert.ok((await top()) > 300);
    await page.getByRole("link", { name: other, exact: true }).click();
    assert.ok((await top()) < 300);
  });
}

test("markup in source and file names stays text", async () => {
  const page = await show(`${ODD_FILE}:3`);
  assert.equal(await page.locator("img, b, script").count(), 0);
  assert.ok((await page.locator("main").innerText()).includes(MARKUP));
  assert.ok((await page.title()).includes(MARKUP));
  assert.equal(await page.locator("main h2").first().innerText(), ODD_FILE);
});

const GRADED = `int last;
int next(int step, int stop) {
  int noise = 1;
  if (stop)
    return 0;
  int n = last + step;
  last = step;
  return n;
}
`;

/** Of some value, reach, carried and dimmed code. */
async function opacities(page) {
  const texts = ["last + step", "if (stop)", "last = step", "int noise"];
  const looks = await Promise.all(texts.map((text) => page.evaluate(inspectText, [".line", text])));
  return looks.map(({ opacity }) => opacity);
}

function showGraded() {
  fs.writeFileSync(`${project}/graded.c`, GRADED);
  return show("graded.c:6:n");
}

for (const media of [
  { colorScheme: "light" },
  { colorScheme: "dark" },
  { forcedColors: "active" },
]) {
  test(`there are three levels with ${JSON.stringify(media)}`, async () => {
    const page = await showGraded();
    await page.emulateMedia(media);
    const [value, reach, carried, dimmed] = await opacities(page);
    assert.equal(value, 1);
    assert.equal(carried, reach);
    assert.ok(value - reach > 0.25 && reach - dimmed > 0.25);
  });
}

test("the arrow keys step through the grades", async () => {
  const page = await showGraded();
  const [, half, , faded] = await opacities(page);
  await page.getByRole("radio", { checked: true }).press("ArrowUp");
  assert.deepEqual(await opacities(page), [1, half, faded, faded]);
  await page.keyboard.press("ArrowUp");
  assert.deepEqual(await opacities(page), [1, faded, faded, faded]);
});

test("carried code is told from reach on request", async () => {
  const page = await showGraded();
  const underlined = () =>
    page
      .locator(".line span")
      .evaluateAll((spans) =>
        spans
          .filter((span) => getComputedStyle(span).textDecorationLine === "underline")
          .map((span) => span.textContent),
      );
  assert.deepEqual(await underlined(), []);
  await page.getByLabel("Underline carried code").check();
  assert.deepEqual(await underlined(), ["last = step"]);
});
