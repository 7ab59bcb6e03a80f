/** A side view that is drawn anew from a function. Labels are plain text, whatever they hold. */

import * as vscode from "vscode";
import type { Location } from "./protocol";

export interface Row {
  label: string;
  description?: string;
  icon?: string;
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
    name: string,
    private readonly rows: () => Row[],
  ) {
    this.view = vscode.window.createTreeView(`slicelens.${name}`, { treeDataProvider: this });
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
      row.label,
      row.children ? (row.expanded ? Expanded : Collapsed) : None,
    );
    item.description = row.description;
    item.tooltip = [row.label, row.description].filter(Boolean).join("\n");
    item.iconPath = row.icon === undefined ? undefined : new vscode.ThemeIcon(row.icon);
    item.command = row.location && {
      command: "slicelens.reveal",
      title: "Open",
      arguments: [row.location],
    };
    return item;
  }
}
