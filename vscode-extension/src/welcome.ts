/** The walkthrough, and the notice that leads a new user to it once. */

import * as vscode from "vscode";

const GREETED = "greeted";

export async function openWalkthrough({ extension }: vscode.ExtensionContext): Promise<void> {
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", `${extension.id}#start`);
}

/** The editor opens a walkthrough by itself only after an install from its own Extensions view. */
export async function greetOnce(context: vscode.ExtensionContext): Promise<void> {
  if (context.globalState.get(GREETED)) {
    return;
  }
  await context.globalState.update(GREETED, true);
  const choice = await vscode.window.showInformationMessage(
    "Slicelens: put the cursor on a value and press Alt+S (Ctrl+Alt+S on macOS), then B.",
    "Show Keys",
  );
  if (choice) {
    await openWalkthrough(context);
  }
}
