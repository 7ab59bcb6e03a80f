/** The status item. It never holds source text, in which `$(name)` would become an icon. */

import * as vscode from "vscode";
import { canSlice, counted, setContext } from "./editor";
import { GRADES } from "./options";
import type { Slice } from "./protocol";
import type { Server } from "./server";
import type { Slicer } from "./slicer";

/** Quicker answers show no spinner, which would only blink. */
const SPINNER_DELAY_MS = 250;

interface Appearance {
  text: string;
  tooltip: string;
  command: string;
  error?: boolean;
}

export function showStatus(server: Server, slicer: Slicer): { dispose(): void }[] {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left, 0);
  item.name = "Slicelens";
  let waiting: NodeJS.Timeout | undefined;
  let slow = false;
  const refresh = () => {
    if (slicer.busy) {
      waiting ??= setTimeout(() => {
        slow = true;
        refresh();
      }, SPINNER_DELAY_MS);
    } else {
      clearTimeout(waiting);
      waiting = undefined;
      slow = false;
    }
    const { text, tooltip, command, error } = appearance(server, slicer, slow);
    const backgroundColor = error
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    Object.assign(item, { text, tooltip, command, backgroundColor });
    const editor = vscode.window.activeTextEditor;
    const sliceable = editor !== undefined && canSlice(editor.document);
    const active = Boolean(slicer.slice ?? slicer.pin ?? slicer.chopStart ?? slicer.focus);
    void setContext("active", active);
    if (sliceable || active) {
      item.show();
    } else {
      item.hide();
    }
  };
  refresh();
  return [
    item,
    server.changed.event(refresh),
    slicer.changed.event(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
  ];
}

function appearance(server: Server, slicer: Slicer, slow: boolean): Appearance {
  const { slice } = slicer;
  if (server.problem !== undefined) {
    const tooltip = `${server.problem}\nClick to try again.`;
    return {
      text: "$(error) Slicelens: no server",
      tooltip,
      command: "slicelens.restartServer",
      error: true,
    };
  }
  if (slicer.problem !== undefined) {
    return {
      text: "$(error) Slice failed",
      tooltip: slicer.problem,
      command: "slicelens.showLog",
      error: true,
    };
  }
  if (slicer.chopStart) {
    return {
      text: "$(location) Chop: mark the end",
      tooltip: "Click to end the chop at the cursor.",
      command: "slicelens.chop",
    };
  }
  const icon =
    slow || server.indexing !== undefined
      ? "loading~spin"
      : slicer.pin
        ? "pinned"
        : slicer.focus
          ? "eye"
          : "eye-closed";
  const words = [
    slice
      ? `${describeKind(slicer)}: ${describeSize(slice)}`
      : slow
        ? "Slicing"
        : slicer.impact
          ? "Changes: none"
          : slicer.focus
            ? "Focus"
            : "Slicelens",
    ...(slice ? describeValue(slice) : []),
    ...(slice ? describeLimits(slicer) : []),
    ...(slice?.complete === false ? ["provisional"] : []),
    ...(server.indexing === undefined ? [] : [`indexing ${Math.round(server.indexing)}%`]),
  ];
  const text = `$(${icon}) ${words.join(" · ")}`;
  const details = slice ? `${describeGrades(slice)}\n` : "";
  return slicer.pin
    ? {
        text,
        tooltip: `${details}Click to see the slice by grade and function.`,
        command: "slicelens.parts.focus",
      }
    : {
        text,
        tooltip: `${details}Click to turn focus mode ${slicer.focus ? "off" : "on"}.`,
        command: "slicelens.toggleFocus",
      };
}

export function describeKind({ pin, options }: Slicer): string {
  if (pin?.kind === "changes") {
    return "Changes";
  } else if (pin?.kind !== "slice") {
    return (pin ? "Chop" : "Focus") + (options.thin ? ", thin" : "");
  } else if (options.direction === "forward") {
    return options.thin ? "Forward, thin" : "Forward";
  }
  return options.thin ? "Thin" : "Backward";
}

/** The editor cuts a long item off, so the other grades are left to the tooltip. */
function describeValue({ overview: { lineCount, lineCounts } }: Slice): string[] {
  return lineCounts.value < lineCount ? [`${lineCounts.value.toLocaleString("en")} value`] : [];
}

function describeGrades({ overview: { lineCounts }, frontier }: Slice): string {
  const counts = GRADES.map((grade) => `${lineCounts[grade].toLocaleString("en")} ${grade}`);
  const beyond = frontier.length > 0 ? ` ${counted(frontier.length, "function")} beyond.` : "";
  return `Lines by grade: ${counts.join(", ")}.${beyond}`;
}

/** What has been left out. Focus mode is expected to stay in its function. */
function describeLimits({ pin, options: { grade, scope, depth } }: Slicer): string[] {
  return [
    { value: "value only", reach: "value and reach only", carried: "" }[grade],
    pin && scope === "function" ? "this function" : "",
    !pin && scope === "workspace" ? "workspace" : "",
    depth === undefined ? "" : `depth ${depth}`,
  ].filter(Boolean);
}

export function describeSize({ overview: { lineCount, fileCount } }: Slice): string {
  const lines = counted(lineCount, "line");
  return fileCount > 1 ? `${lines} in ${fileCount} files` : lines;
}
