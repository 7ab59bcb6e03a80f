/** A first run, in a workspace that is not trusted, on a machine with no server and no Python. */

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, before, test } from "node:test";
import { CACHE, makeScratch, PROGRAMS } from "../browser.mjs";
import { Workbench } from "./workbench.mjs";

const code = new Workbench();
const { scratch, project } = makeScratch();
const evidence = `${scratch}/the workspace chose the program`;

before(() => {
  fs.mkdirSync(`${scratch}/bin`);
  fs.mkdirSync(`${project}/.vscode`);
  fs.writeFileSync(`${project}/slicelens`, `#!/bin/sh\n: > '${evidence}'\n`, { mode: 0o755 });
  fs.writeFileSync(
    `${project}/.vscode/settings.json`,
    JSON.stringify({ "slicelens.serverPath": `${project}/slicelens` }),
  );
  const environment = {
    PATH: `${scratch}/bin:.`,
    PIP_NO_INDEX: "1",
    PIP_FIND_LINKS: `${CACHE}/dependencies`,
  };
  return code.start({ scratch, project, trusted: false, environment });
});
after(() => code.stop());

function step(name, body) {
  test(name, (context) => code.pictureOnFailure(context, body));
}

step("with no Python the offer to install says what to do", async () => {
  await code.open("measure.c");
  await code.expectStatus(/no server/);
  await code.command("Notifications: Show Notifications");
  await code.page.getByRole("button", { name: "Install", exact: true }).click();
  await code.expectNotification(/needs Python 3\.11 or later/);
});

step("the bundled wheel is installed, and slices", async () => {
  fs.symlinkSync(fs.realpathSync(`${PROGRAMS}/python`), `${scratch}/bin/python3`);
  await code.command("Notifications: Clear All Notifications");
  await code.command("Slicelens: Install Bundled Server");
  await code.chord("b", "return |area");
  await code.expectLooks({ "spare = spare * 5;": "dimmed", "int bonus = 1;": "lit" });
  await code.expectText("#status\\.workspaceTrust", /Restricted Mode/);
  assert.equal(fs.existsSync(evidence), false);
});

step("a server path that names no program is reported", async () => {
  await code.configure({ "slicelens.serverPath": "/no/such/server" });
  await code.expectNotification(/serverPath names \/no\/such\/server, which is not a program/);
  await code.expectStatus(/no server/);
});
