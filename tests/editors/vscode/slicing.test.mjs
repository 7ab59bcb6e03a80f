import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { after, before, test } from "node:test";
import { eventually, makeScratch, MARKUP, ODD_FILE, ROOT } from "../browser.mjs";
import { Workbench } from "./workbench.mjs";

const code = new Workbench();
before(() => {
  const { scratch, project } = makeScratch();
  fs.cpSync(`${ROOT}/tests/editors/ledger`, project, { recursive: true });
  const lines = (line) => `    ${line}\n`.repeat(200);
  fs.writeFileSync(
    `${project}/long.c`,
    `int before(int n)\n{\n    int idle = 0;\n    idle++;\n${lines("n--;")}    return n;\n}\n` +
      `int far(int n)\n{\n    int kept = before(n), other = 0;\n${lines("other++;")}    return kept;\n}\n` +
      `int after(int n)\n{\n${lines("n++;")}}\n`,
  );
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  const env = { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null" };
  for (const words of [["init"], ["add", "."], ["commit", "-m", "Start"]]) {
    execFileSync("git", [...identity, ...words], { cwd: project, env, stdio: "pipe" });
  }
  return code.start({ scratch, project });
});
after(() => code.stop());

const LABEL = 'label = "größe 😀";';
const SLICE_OF_AREA = {
  [LABEL]: "dimmed",
  "int area =": "lit",
  "scale(width) * height;": "lit",
  "int edge = width + 7;": "dimmed",
  "int bonus = 1;": "lit",
  "spare = spare * 5;": "dimmed",
  "if (height > 0)": "lit",
  "last_edge = edge;": "dimmed",
};
const NO_SLICE = { [LABEL]: "lit", "spare = spare * 5;": "lit" };

/** Each test starts in one unedited file, with no slice. */
function inFile(file, name, body) {
  test(`${file}: ${name}`, async (context) => {
    try {
      await code.pictureOnFailure(context, () => code.open(file).then(body));
    } finally {
      await code.page.keyboard.press("Escape");
      await code.command("Slicelens: Clear Slice");
      await code.command("View: Close All Editor Groups");
      await code.page.locator(".tab").first().waitFor({ state: "detached" });
    }
  });
}

async function sliceArea() {
  await code.chord("b", "return |area");
  await code.expectLooks(SLICE_OF_AREA);
}

// It comes first, since nothing else may have activated the extension.
inFile(
  "clamp.h",
  "a header alone starts the server, and a new user is shown the keys",
  async () => {
    await code.chord("b", "? |wanted");
    await code.expectLooks({ "idle = 5": "dimmed", "int wanted": "lit" });
    await code.page.getByRole("button", { name: "Show Keys" }).click();
    await code.expectText(".gettingStartedContainer", /Alt\+S[^]*What does my change affect/);
  },
);

for (const [main, other] of [
  ["measure.c", "scale.c"],
  ["Measure.java", "Scale.java"],
]) {
  inFile(main, "slicing dims parts of a line, and reaches into another file", async () => {
    await sliceArea();
    await code.expectStatus(/Backward: \d+ lines in 2 files/);
    await code.open(other);
    await code.expectLooks({ "calls = calls + 1;": "dimmed", "return value * 3;": "lit" });
    await code.chord("x");
    await code.expectLooks({ "calls = calls + 1;": "lit" });
  });

  inFile(main, "a criterion is added, and removed again in the side view", async () => {
    await sliceArea();
    await code.chord("a", "last_edge = |edge");
    await code.expectLooks({
      ...SLICE_OF_AREA,
      "int edge = width + 7;": "lit",
      "last_edge = edge;": "mixed",
    });
    await code.command("View: Show Slicelens");
    await code.expectText(
      code.rows("Slice"),
      new RegExp(`Value[^]*measure[^]*${main}[^]*area \\+= bonus;[^]*${other}.*1 call away`),
    );
    const row = code.page.locator(code.rows("Criteria"), { hasText: /^area/ });
    await eventually(async () => {
      await row.hover();
      await row.getByLabel("Remove Criterion").click({ timeout: 5000 });
    });
    await code.expectLooks({ "int edge = width + 7;": "lit", "int bonus = 1;": "dimmed" });
  });

  inFile(main, "the pinned slice keeps up with typing", async () => {
    await sliceArea();
    await code.click("spare - 3|;");
    await code.page.keyboard.press("End");
    await code.page.keyboard.type("\n/* é */ bonus = spare;");
    await code.expectLooks({
      ...SLICE_OF_AREA,
      "spare = spare * 5;": "lit",
      "bonus = spare;": "lit",
      "= 1": "dimmed",
      "int bonus = 1;": "mixed",
    });
    await code.command("File: Revert File");
    await code.expectLooks(SLICE_OF_AREA);
  });

  inFile(main, "the hover links to where a value comes from", async () => {
    const hover = await code.hover(
      "area += |bonus",
      /From.*bonus = 1.*Guarded by.*height > 0.*Feeds/s,
    );
    await hover.locator("a").first().click();
    await code.expectLine(8);
  });

  inFile(main, "why lists the chain, and a step opens its code", async () => {
    await sliceArea();
    await code.open(other);
    await code.chord("w", "|value * 3");
    await code.expectText(
      code.rows("Why"),
      /^return value \* 3;[^`]*scale[^`]*return area;[^`]*criterion[^`]*$/,
    );
    await code.page.locator(code.rows("Why")).last().click();
    await code.expectActive(main);
    await code.expectLine(16);
    await code.chord("w", "|spare * 5");
    await code.expectNotification(/not in the slice/);
    await code.chord("x");
    await code.expectLooks({ "spare * 5": "lit" });
    await code.expectText(".part.panel .welcome-view", /put the cursor on lit code/);
    assert.equal(await code.page.locator(".terminal-wrapper").count(), 0);
  });

  inFile(main, "a click in the graph opens the code", async () => {
    await sliceArea();
    await code.chord("g");
    const graph = code.graph();
    await graph.locator(".node.criterion", { hasText: "return area" }).waitFor();
    assert.equal(await graph.locator(".node", { hasText: "spare" }).count(), 0);
    assert.ok((await graph.locator("path.control").count()) > 0);
    // The editor learns late that a webview has the focus, perhaps after the click has opened a file.
    await graph.locator("header").click();
    await code.expectActive("Slice Graph");
    await graph.locator(".node", { hasText: "value * 3" }).click();
    await code.expectActive(other);
    await code.expectLine(6);
    await graph.locator(".function", { hasText: other }).click();
    await graph.locator(".node", { hasText: "value * 3" }).waitFor({ state: "detached" });
  });
}

inFile("measure.c", "forward slices, thin slices and chops", async () => {
  await code.chord("f", "int |bonus");
  await code.expectLooks({
    "area += bonus": "lit",
    "return area": "lit",
    "scale(width)": "dimmed",
  });
  await code.chord("t", "return |area");
  await code.expectLooks({ "scale(width)": "lit", "height > 0": "dimmed" });
  await code.chord("c", "int |width");
  await code.expectStatus(/mark the end/);
  await code.chord("c", "return |area");
  await code.expectStatus(/Chop: \d+ lines/);
  await code.expectLooks({ "scale(width)": "lit", "= 1": "dimmed", "width + 7": "dimmed" });
});

inFile("measure.c", "a chop's ends move with edits, and survive a restart", async () => {
  await code.chord("c", "int |width");
  await code.expectStatus(/mark the end/);
  await code.chord("c", "return |area");
  await code.expectStatus(/Chop: \d+ lines/);
  await code.expectLooks({ "scale(width)": "lit", "= 1": "dimmed" });
  await code.click("spare - 3|;");
  await code.page.keyboard.press("End");
  await code.page.keyboard.type("\nbonus = width; spare = 9;");
  await code.expectLooks({ "bonus = width": "lit", "spare = 9": "dimmed" });
  await code.command("Slicelens: Restart Server");
  await code.command("File: Revert File");
  await code.expectLooks({ "area += bonus": "mixed", "scale(width)": "lit", "= 1": "dimmed" });
  await code.expectStatus(/Chop: \d+ lines/);
});

inFile("measure.c", "focus mode follows the cursor until a slice is pinned", async () => {
  await code.chord("m", "return |area");
  await code.expectLooks(SLICE_OF_AREA);
  await code.click("|spare - 3");
  await code.expectLooks({ "spare = spare * 5;": "lit", "int bonus = 1;": "dimmed" });
  await sliceArea();
  await code.click("|spare - 3");
  await code.expectStatus(/Backward/);
  await code.chord("x");
  await code.expectStatus(/Focus: 3 lines/);
  await code.chord("x");
  await code.expectLooks(NO_SLICE);
});

inFile("measure.c", "moving, selecting, folding and extracting", async () => {
  await sliceArea();
  await code.page.keyboard.press("Shift+F7");
  await code.expectLine(13);
  await code.chord("z");
  await code.expectLooks({ "spare * 5": "hidden", "spare - 3": "hidden", "bonus = 1": "lit" });
  await code.chord("b", "int |spare");
  await code.expectLooks({ "spare * 5": "dimmed" });
  await sliceArea();
  await code.chord("s");
  await code.expectText("#status\\.editor\\.selection", /^\d+ selections/);
  await code.chord("e", "return |area");
  const beside = ".editor-group-container:not(.active) .view-lines";
  await code.expectText(beside, /area \+= bonus;/);
  assert.doesNotMatch(await code.page.locator(beside).innerText(), /spare/);
  await code.click("return |area");
  await code.page.keyboard.press("F7");
  await code.expectActive("scale.c");
});

inFile("measure.c", "a pinned slice survives a restart of the server", async () => {
  await sliceArea();
  await code.command("Slicelens: Restart Server");
  await code.chord("a", "last_edge = |edge");
  await code.expectLooks({
    "int edge = width + 7;": "lit",
    "int bonus = 1;": "lit",
    [LABEL]: "dimmed",
  });
});

inFile("long.c", "folding keeps the slice on screen", async () => {
  await code.page.keyboard.press("Control+g");
  await code.page.keyboard.type("410:13\n");
  await code.chord("b", "return |kept");
  await code.expectLooks({ "int kept": "hidden", "other++": "dimmed" });
  await code.chord("z");
  await code.expectOpacities({ "int kept": 1, "kept;": 1 });
  await code.chord("z");
  await code.expectOpacities({ "int kept": undefined, "kept;": 1 });
});

inFile("ledger.c", "the trace opens on demand, and is renewed after an edit", async () => {
  await code.closePanel();
  await code.chord("r", "return |owed");
  const rows = code.rows("Trace");
  await code.expectText(
    rows,
    /^return owed;.*\s+owed = owed \* 2;.*when days.*\s+int owed = fee\(\);.*$/,
  );
  await code.toggleRow("Trace", "int owed");
  await code.toggleRow("Trace", "owed * 2");
  await code.expectText(rows, /owed \* 2;.*repeat[^]*return 25;.*a constant · ledger.c:5 · in fee/);
  await code.page.locator(rows, { hasText: "return 25" }).click();
  await code.expectLine(5);
  await code.click("return 25|;");
  await code.page.keyboard.type("0");
  await code.expectText(rows, /return 250;.*a constant/);
  await code.command("File: Revert File");
  await code.chord("r", "return |checked");
  await code.expectText(rows, /audit\(&checked\);.*guess.*audit has no source/);
  await code.chord("u", "int |owed");
  await code.expectText(rows, /^int owed = fee\(\);[^]*return owed;/);
});

inFile("ledger.c", "changes are sliced and listed, saved or not", async () => {
  await code.chord("h", "return 25|;");
  await code.expectNotification(/No C or Java code has changed since HEAD/);
  await code.page.keyboard.type("0");
  await code.chord("h");
  const rows = code.rows("Impact");
  await code.expectText(
    rows,
    /Changed[^]*fee[^]*Affected[^]*balance.*1 step away[^]*Tests[^]*test_balance/,
  );
  await code.expectLooks({ "return owed": "lit", "return checked": "dimmed" });
  await code.expectStatus(/Changes: \d+ lines in 2 files/);
  await code.page.locator(rows, { hasText: "test_balance" }).click();
  await code.expectLooks({ "return balance": "lit", "ignored = 6": "dimmed" });
  await code.open("ledger.c");
  await code.command("File: Revert File");
  await code.expectStatus(/Changes: none/);
});

const [VALUE, REACH, CARRIED, OUTSIDE] = ["total + share", "limit - 1", "amount * 7", "unused = 4"];
const [BRIGHT, HALF, FADED] = [1, 0.62, 0.3];
const ALL_GRADES = { [VALUE]: BRIGHT, [REACH]: HALF, [CARRIED]: HALF, [OUTSIDE]: FADED };

async function sliceSum() {
  await code.chord("b", "return |sum");
  await code.expectOpacities(ALL_GRADES);
  await code.expectStatus(/Backward: 12 lines · 8 value$/);
  await code.page.locator('.statusbar-item[aria-label*="8 value, 3 reach, 1 carried"]').waitFor();
}

inFile("tally.c", "grades: three levels, their key and their settings", async () => {
  await sliceSum();
  const underlined = () =>
    code.page.locator(".view-line span span").evaluateAll((spans) =>
      spans
        .filter((span) => getComputedStyle(span).textDecorationStyle === "dotted")
        .map((span) => span.textContent.replace(/\s/g, ""))
        .join(""),
    );
  assert.equal(await underlined(), "");
  await code.chord("d");
  await eventually(async () => assert.match(await underlined(), /^total=amount\*7;?$/));
  await code.chord("d");
  await eventually(async () => assert.equal(await underlined(), ""));
  await code.chord("v");
  await code.expectOpacities({ [VALUE]: BRIGHT, [REACH]: FADED, [CARRIED]: FADED });
  await code.expectStatus(/8 lines · value only/);
  await code.chord("v");
  await code.expectOpacities({ [REACH]: HALF, [CARRIED]: FADED });
  await code.chord("v");
  await code.expectOpacities(ALL_GRADES);
  await code.configure({ "slicelens.halfFadedOpacity": 0.8 });
  await code.expectOpacities({ [REACH]: 0.8, [OUTSIDE]: FADED });
  await code.configure({});
  await code.expectOpacities(ALL_GRADES);
});

inFile("tally.c", "grades: scope, depth and the frontier", async () => {
  await sliceSum();
  await code.command("View: Show Slicelens");
  await code.chord("-", "return |sum");
  await code.expectOpacities({ "third(n) / 2": BRIGHT, "n / 3": FADED });
  await code.expectStatus(/depth 1$/);
  await code.expectText(code.rows("Slice"), /Beyond the depth.*\s+third/);
  await code.chord("=");
  await code.expectOpacities({ "n / 3": BRIGHT });
  await code.expectStatus(/12 lines.*depth 2$/);
  await code.chord("=");
  await code.expectStatus(/8 value$/);
  await code.chord("o");
  await code.expectStatus(/8 lines.*this function$/);
});

inFile("tally.c", "grades: the side bar, moving, folding and the graph", async () => {
  // With the panel that an earlier test opened, moving would scroll the top of the file away.
  await code.closePanel();
  await sliceSum();
  await code.command("View: Show Slicelens");
  await code.expectText(
    code.rows("Slice"),
    /Value[^]*tally[^]*sixth[^]*third.*2 calls away[^]*Reach[^]*limit - 1[^]*Carried[^]*amount \* 7/,
  );
  await code.chord("n", "|unused");
  await code.expectLine(19);
  await code.chord("n", "|n / 3");
  await code.expectLine(16);
  await code.chord("g");
  await code.graph().locator(".node.reach", { hasText: REACH }).waitFor();
  await code.chord("z", "return |sum");
  await code.expectNotification(/no dimmed lines to fold/);
  await code.chord("-");
  await code.expectOpacities({ "n / 3": FADED });
  await code.chord("z");
  await code.expectLooks({ "n / 3": "hidden" });
  await code.chord("v");
  await code.expectLooks({ [REACH]: "hidden", "n / 3": "hidden", [VALUE]: "lit" });
  await code.chord("v");
  await code.expectOpacities({ [REACH]: HALF });
  await code.chord("z");
  await code.expectOpacities({ "n / 3": FADED });
});

inFile("tally.c", "grades: focus mode is steady while typing, and can be thin", async () => {
  await code.chord("m", "return |sum");
  await code.expectOpacities(ALL_GRADES);
  // At each frame, notes how line 16, `int room = limit - 1;`, looks.
  await code.page.evaluate(() => {
    window.seen = new Set();
    const look = () => {
      const lines = [...document.querySelectorAll(".view-line")];
      const line = lines.find((each) => /limit\s-/.test(each.textContent));
      const spans = [...line.querySelectorAll("span span")];
      const span = spans.find((each) => each.textContent.includes("limit"));
      window.seen.add(getComputedStyle(span).opacity);
      window.watching = requestAnimationFrame(look);
    };
    look();
  });
  await code.page.keyboard.press("Home");
  await code.page.keyboard.type("sum = sum + unused; ", { delay: 150 });
  await code.expectOpacities({ [OUTSIDE]: BRIGHT, [REACH]: HALF });
  const seen = await code.page.evaluate(() => {
    cancelAnimationFrame(window.watching);
    return [...window.seen];
  });
  assert.deepEqual(seen, [String(HALF)]);
  await code.command("File: Revert File");
  await code.chord("i", "return |sum");
  await code.expectOpacities({ [VALUE]: BRIGHT, [REACH]: FADED });
  await code.expectStatus(/Focus, thin/);
});

inFile("measure.c", "settings change the opacity and switch the hover off", async () => {
  await sliceArea();
  await code.configure({ "slicelens.dimOpacity": 0.55, "slicelens.hover": false });
  await eventually(async () => assert.equal((await code.inspect(LABEL)).opacity, 0.55));
  await code.click("area += |bonus");
  await code.command("Show or Focus Hover");
  // No state says that a hover will not come. Too short a wait can only let a fault through.
  await code.page.waitForTimeout(1500);
  assert.equal(
    await code.page.locator(".monaco-hover:visible", { hasText: /From|Why/ }).count(),
    0,
  );
  await code.configure({});
  await eventually(async () => assert.equal((await code.inspect(LABEL)).opacity, 0.3));
});

inFile(ODD_FILE, "markup in source and file names stays text", async () => {
  const start = MARKUP.slice(0, 20);
  const hover = await code.hover("return |first", start);
  assert.equal(await hover.locator("img, b, .codicon-bug, a[data-href^='command:']").count(), 0);
  await code.chord("b", "return |first");
  await code.expectLooks({ "int other = 0;": "dimmed" });
  await code.chord("w", "[|n]");
  await code.page.locator(code.rows("Why"), { hasText: ODD_FILE }).first().waitFor();
  assert.equal(
    await code.page.locator(".part.sidebar, .part.panel").locator("img, b, .codicon-bug").count(),
    0,
  );
  await code.chord("g", "return |first");
  await code.graph().locator(".node", { hasText: MARKUP }).waitFor();
  await code.graph().locator(".function", { hasText: ODD_FILE }).waitFor();
  assert.equal(await code.graph().locator("img, b, a").count(), 0);
});
