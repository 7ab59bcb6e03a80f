/** The options that a slice starts with, and how each key changes them. */

import { Hint, setting } from "./editor";
import type { Grade, Options, Slice } from "./protocol";

export type Change = (options: Options, slice: Slice | undefined) => Partial<Options>;

export const GRADES: Grade[] = ["value", "reach", "carried"];

const NEXT_GRADE = { carried: "value", value: "reach", reach: "carried" } as const;

export function pinOptions(): Options {
  return {
    direction: "backward",
    scope: setting("scope", "workspace"),
    thin: false,
    grade: setting("grade", "carried"),
  };
}

export function focusOptions(): Options {
  return {
    direction: setting("focusDirection", "backward"),
    scope: setting("focusScope", "function"),
    thin: setting("focusThin", false),
    grade: setting("grade", "carried"),
  };
}

export const nextGrade: Change = ({ grade }) => ({ grade: NEXT_GRADE[grade] });

export const toggleThin: Change = ({ thin }) => ({ thin: !thin });

export const switchScope: Change = ({ scope }) => ({
  scope: scope === "function" ? "workspace" : "function",
  depth: undefined,
});

/** A slice with no limit may be many calls deep, so the first step goes straight to one call. */
export const decreaseDepth: Change = ({ scope, depth }) => {
  if (scope === "function" || depth === 0) {
    throw new Hint("The slice already stays in its own function.");
  }
  return { depth: depth === undefined ? 1 : depth - 1 };
};

/** Once nothing lies beyond the depth, the limit is lifted. */
export const increaseDepth: Change = ({ scope, depth }, slice) => {
  if (scope === "function") {
    return { scope: "workspace", depth: 1 };
  } else if (depth === undefined) {
    throw new Hint("The slice already has no limit of depth.");
  }
  return { depth: slice?.complete && slice.frontier.length === 0 ? undefined : depth + 1 };
};
