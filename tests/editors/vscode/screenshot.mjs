/** Takes the picture in the README: `make screenshot`. */

import * as fs from "node:fs";
import { makeScratch, ROOT } from "../browser.mjs";
import { Workbench } from "./workbench.mjs";

const { scratch } = makeScratch();
const project = `${scratch}/checkout`;
fs.cpSync(`${ROOT}/examples/checkout`, project, { recursive: true });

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
    view: { viewport: { width: 1560, height: 820 } },
  });
  await code.open("main.c");
  await code.command("View: Show Slicelens");
  await code.chord("b", '"Goods", bill.|goods');
  await code.expectStatus(/Backward/);
  await code.command("View: New Editor Group to the Right");
  await code.open("cart.c");
  await code.page.keyboard.press("Control+End");
  await code.chord("w", "item->price * |percent");
  await code.expectText(code.rows("Why"), /criterion/);
  const panel = await code.page.locator(".part.panel").boundingBox();
  await code.page.mouse.move(panel.x + 300, panel.y - 2);
  await code.page.mouse.down();
  await code.page.mouse.move(panel.x + 300, panel.y + panel.height - 160, { steps: 4 });
  await code.page.mouse.up();
  await code.click("item->price * |percent");
  await code.page.keyboard.press("Control+End");
  await code.expectLooks({ "return bill;": "lit" });
  await code.click("item->price * |percent");
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path: `${ROOT}/docs/images/vscode.png`, animations: "disabled" });
} finally {
  await code.stop();
}
