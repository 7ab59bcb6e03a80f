/** A side view that is drawn anew from a function. Labels are plain text, whatever they hold. */

import * as vscode from "vscode";
import { setContext } from "./editor";
import type { Location } from "./protocol";

/** For the kinds of dependence. */
export const KIND_ICONS: Record<string, string> = {
  criterion: "target",
  control: "git-branch",
  memory: "database",
  call: "call-outgoing",
  argument: "call-outgoing",
  return: "call-incoming",
  exception: "zap",
};

export interface Row {
  /** A row with the same id stays open or closed when the view is drawn anew. */
  id?: string;
  label: string;
  /** The start and end of a part of the label. */
  highlight?: [number, number];
  description?: string;
  /** The tooltip's lines below the label. By default, the description. */
  details?: string[];
  icon?: string;
  /** The icon has the colour of warnings. */
  warning?: boolean;
  /** Where a click leads. */
  location?: Location;
  children?: () => Row[] | Promise<Row[]>;
  expanded?: boolean;
}

export class Tree implements vscode.TreeDataProvider<Row> {
  readonly view: vscode.TreeView<Row>;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly name: string,
    private readonly rows: () => Row[],
    options: { showCollapseAll?: boolean } = {},
  ) {
    this.view = vscode.window.createTreeView(`slicelens.${name}`, {
      treeDataProvider: this,
      ...options,
    });
  }

  /**
   * A view in the panel is hidden until its first use, and then stays even when it is empty. If it
   * went away, the panel would fall back to its terminal, and start a shell.
   */
  async open({ preserveFocus = false } = {}): Promise<void> {
    await setContext(`${this.name}Used`, true);
    await vscode.commands.executeCommand(`slicelens.${this.name}.focus`, { preserveFocus });
  }

  refresh(description?: string): void {
    this.view.description = description;
    this.changed.fire(undefined);
  }

  getChildren(row?: Row): Row[] | Promise<Row[]> {
    return row ? (row.children?.() ?? []) : this.rows();
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(
      { label: row.label, highlights: row.highlight && [row.highlight] },
      row.children ? (row.expanded ? Expanded : Collapsed) : None,
    );
    const colour = row.warning ? new vscode.ThemeColor("list.warningForeground") : undefined;
    item.id = row.id;
    item.description = row.description;
    item.tooltip = [row.label, ...(row.details ?? [row.description])].filter(Boolean).join("\n");
    item.iconPath = row.icon === undefined ? undefined : new vscode.ThemeIcon(row.icon, colour);
    item.command = row.location && {
      command: "slicelens.reveal",
      title: "Open",
      arguments: [row.location],
    };
    return item;
  }
}
