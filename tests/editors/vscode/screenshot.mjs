/** Takes the picture in the README: `make screenshot`. */

import * as fs from "node:fs";
import { makeScratch, ROOT } from "../browser.mjs";
import { Workbench } from "./workbench.mjs";

const { scratch } = makeScratch();
const project = `${scratch}/weblog`;
fs.cpSync(`${ROOT}/examples/weblog`, project, { recursive: true });

const code = new Workbench();
try {
  const settings = {
    "breadcrumbs.enabled": false,
    "editor.fontFamily": "DejaVu Sans Mono",
    "editor.fontSize": 13,
    "editor.minimap.enabled": false,
    "editor.occurrencesHighlight": "off",
    "workbench.colorTheme": "Default Dark Modern",
  };
  await code.start({
    scratch,
    project,
    settings,
    view: { viewport: { width: 1560, height: 720 } },
  });
  await code.open("Traffic.java");
  await code.expectNotification(/Alt\+S/);
  await code.command("Notifications: Clear All Notifications");
  await code.command("View: Show Slicelens");
  await code.chord("b", "request.millis() |> slowestMillis");
  await code.expectStatus(/Backward: \d+ lines in \d files/);
  await code.command("View: New Editor Group to the Right");
  await code.open("Report.java");
  await code.command("View: Focus First Editor Group");
  // Closed, it leaves more room for the slice.
  await code.page.locator(".pane-header", { hasText: "Assumptions" }).click();
  await code.click("request.millis() |> slowestMillis");
  await code.expectOpacities({ "request.millis() >": 1, '"/health"': 0.62, "requests++": 0.3 });
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path: `${ROOT}/docs/images/vscode.png`, animations: "disabled" });
} finally {
  await code.stop();
}
