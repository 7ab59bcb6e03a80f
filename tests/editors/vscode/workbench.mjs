/** Real VS Code with the packed extension installed, driven by keyboard and mouse. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import {
  CACHE,
  eventually,
  inspectText,
  launchBrowser,
  PATIENCE,
  PROGRAMS,
  ROOT,
} from "../browser.mjs";

const NODE = path.join(CACHE, "code-server/node_modules/node/bin/node");
const ENTRY = path.join(CACHE, "code-server/node_modules/code-server/out/node/entry.js");
const LINES = ".editor-group-container.active .view-line";

/** Nothing may pop up or type by itself. */
const QUIET = {
  "chat.disableAIFeatures": true,
  "editor.autoClosingBrackets": "never",
  "editor.hover.enabled": "off",
  "editor.lightbulb.enabled": "off",
  "editor.quickSuggestions": { other: "off" },
  "editor.stickyScroll.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export class Workbench {
  async start({ scratch, project, trusted = true, environment = {}, settings = {}, view = {} }) {
    this.scratch = scratch;
    this.project = project;
    const folders = [
      "--user-data-dir",
      `${scratch}/data`,
      "--extensions-dir",
      `${scratch}/extensions`,
    ];
    // VSCODE_CLI stops the editor from taking PATH from a login shell.
    const env = {
      HOME: scratch,
      PATH: `${PROGRAMS}:${process.env.PATH}`,
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1",
      SLICELENS_FAULT_LOG: process.env.SLICELENS_FAULT_LOG,
      ...environment,
    };
    for (const folder of [`${scratch}/data/User`, `${scratch}/data/Machine`]) {
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(`${folder}/settings.json`, JSON.stringify({ ...QUIET, ...settings }));
    }
    execFileSync(NODE, [ENTRY, ...folders, "--install-extension", `${ROOT}/dist/slicelens.vsix`], {
      env,
      stdio: "pipe",
    });
    const options = [
      "--bind-addr",
      "127.0.0.1:0",
      "--auth",
      "none",
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const log = fs.openSync(`${scratch}/code-server.log`, "w");
    this.process = spawn(
      NODE,
      [ENTRY, ...folders, ...options, ...(trusted ? ["--disable-workspace-trust"] : [])],
      {
        env,
        detached: true,
        stdio: ["ignore", log, log],
      },
    );
    process.once("exit", () => this.kill());
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, () => process.exit(1));
    }
    this.browser = await launchBrowser();
    this.page = await this.browser.newPage({ viewport: { width: 1500, height: 900 }, ...view });
    this.page.setDefaultTimeout(PATIENCE);
    const address = await eventually(
      () =>
        /http:\/\/127\.0\.0\.1:\d+/.exec(fs.readFileSync(`${scratch}/code-server.log`, "utf8"))[0],
    );
    await this.page.goto(`${address}/?folder=${encodeURIComponent(project)}`);
    await this.page.locator(".explorer-item").first().waitFor();
  }

  async stop() {
    await this.browser?.close();
    if (this.process?.exitCode === null) {
      this.kill();
      await once(this.process, "exit");
    }
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 10 });
  }

  kill() {
    if (this.process.exitCode === null && this.process.signalCode === null) {
      process.kill(-this.process.pid, "SIGKILL");
    }
  }

  /** Replaces the user's settings for this machine. This build of the editor does not watch files. */
  async configure(settings) {
    await this.pick(
      ">Preferences: Open Remote Settings (JSON)",
      /^Preferences: Open Remote Settings \(JSON\)/,
    );
    await this.click("|chat.disableAIFeatures");
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(JSON.stringify({ ...QUIET, ...settings }));
    await this.page.locator(".tab.active.dirty").waitFor();
    await this.page.keyboard.press("Control+s");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
    await this.command("View: Close Editor");
  }

  /** Types into the quick input, and takes the entry with this label. */
  async pick(text, label) {
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(text, { timeout: 5000 });
      const entries = this.page.locator(".quick-input-list .label-name");
      await entries.getByText(label, { exact: true }).first().click({ timeout: 10_000 });
    });
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  async open(name) {
    // In the quick input, some of the odd name's punctuation has a meaning.
    await this.pick(name.split("$").at(-1), name);
    await this.expectActive(name);
    await this.page.locator("#slicelens\\.slicelens\\.status").waitFor();
  }

  expectActive(name) {
    const tab = this.page.locator(
      ".editor-group-container.active .tab.active .monaco-icon-name-container",
    );
    const suffix = this.page.locator(".editor-group-container.active .tab.active .label-suffix");
    const label = async () => (await tab.innerText()) + (await suffix.allInnerTexts()).join("");
    return eventually(async () => assert.equal(await label(), name));
  }

  inspect(text) {
    return this.page.evaluate(inspectText, [LINES, text]);
  }

  /** Puts the cursor at the `|`. */
  async click(text) {
    const { x, y } = await eventually(async () => {
      const found = await this.inspect(text);
      assert.notEqual(found.look, "hidden", `${text} is not on screen`);
      return found;
    });
    await this.page.mouse.click(x, y);
  }

  /** The extension's key chord. */
  async chord(key, at) {
    if (at) {
      await this.click(at);
    }
    await this.page.keyboard.press("Alt+s");
    await this.page.keyboard.press(key);
  }

  /** Waits until each text is "lit", "dimmed" or "hidden", as given. */
  expectLooks(expected) {
    return eventually(async () => {
      const actual = {};
      for (const text of Object.keys(expected)) {
        actual[text] = (await this.inspect(text)).look;
      }
      assert.deepEqual(actual, expected);
    });
  }

  /** Waits until each text starts with the given opacity. */
  expectOpacities(expected) {
    return eventually(async () => {
      const actual = {};
      for (const text of Object.keys(expected)) {
        actual[text] = (await this.inspect(text)).opacity;
      }
      assert.deepEqual(actual, expected);
    });
  }

  expectText(selector, pattern) {
    return eventually(async () => {
      const texts = await this.page.locator(selector).allInnerTexts();
      assert.match(texts.join("\n").replaceAll("\u00a0", " "), pattern);
    });
  }

  expectStatus(pattern) {
    return this.expectText("#slicelens\\.slicelens\\.status", pattern);
  }

  expectLine(line) {
    return this.expectText("#status\\.editor\\.selection", new RegExp(`^Ln ${line},`));
  }

  expectNotification(pattern) {
    return this.expectText(".notification-list-item-message", pattern);
  }

  /** A selector of the rows of a side view. */
  rows(view) {
    if (["Why", "Trace", "Impact"].includes(view)) {
      return ".part.panel .monaco-list-row";
    }
    return `.pane:has(.pane-header .title:text-is("${view}")) .monaco-list-row`;
  }

  /** Opens or closes the row of a view that has this text. */
  async toggleRow(view, hasText) {
    await this.page
      .locator(this.rows(view), { hasText })
      .first()
      .locator(".monaco-tl-twistie")
      .click();
  }

  async closePanel() {
    if (await this.page.locator(".part.panel").isVisible()) {
      await this.page.keyboard.press("Control+j");
    }
  }

  /** Asks again until the hover matches, since the server may still be indexing. */
  hover(at, pattern) {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.click(at);
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
      const hover = this.page.locator(".monaco-hover:visible", { hasText: pattern });
      await hover.waitFor({ timeout: 5000 });
      return hover;
    });
  }

  graph() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async pictureOnFailure({ name }, steps) {
    try {
      await steps();
    } catch (error) {
      await this.page.screenshot({ path: `${CACHE}/failures/${name.replace(/\W+/g, "-")}.png` });
      throw error;
    }
  }
}
