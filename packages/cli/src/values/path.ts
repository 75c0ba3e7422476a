import { UsageError } from "@asdf-ts/core";
import type { AxisSlice } from "@asdf-ts/ext-ndarray";

/** A key, or what brackets hold: an index or a range for each axis. */
export type Step = string | AxisSlice[];

const STEP = /\[\s*("(?:[^"\\]|\\.)*"|'[^']*')\s*\]|\[([^\]]*)\]|(?:^|\.)([^.[\]]+)/y;

/** Reads `meta.filters[0]["a b"]`, `data[2, 10:20]`, or a JSON Pointer such as `/meta/filters/0`. */
export function parsePath(text: string): Step[] {
  if (text === "" || text === "." || text === "/") return [];
  if (/^#?\//.test(text)) return parsePointer(text);
  const steps: Step[] = [];
  for (let at = 0; at < text.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = STEP.exec(text);
    if (!match) throw badPath(text, `it goes wrong at character ${at + 1}`);
    const [, quoted, inside, key] = match;
    steps.push(key ?? (quoted ? unquote(quoted, text) : (parseSlice(inside) ?? inside)));
  }
  return steps;
}

function parsePointer(text: string): Step[] {
  const [, ...keys] = text.split("/");
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function unquote(quoted: string, text: string): string {
  try {
    return quoted.startsWith("'") ? quoted.slice(1, -1) : JSON.parse(quoted);
  } catch {
    throw badPath(text, `${quoted} is not a JSON string`);
  }
}

/** Reads NumPy's `3, 10:20, ::2`. Undefined for any other text. */
function parseSlice(text: string): AxisSlice[] | undefined {
  const axes = text.split(",").map((axis) => axis.split(":").map((bound) => bound.trim()));
  const isAxis = (bounds: string[]): boolean =>
    bounds.length <= 3 && bounds.join(":") !== "" && bounds.every((bound) => /^(-?\d{1,15})?$/.test(bound));
  if (!axes.every(isAxis)) return undefined;
  return axes.map((bounds) =>
    bounds.length === 1 ? Number(bounds[0]) : bounds.map((bound) => (bound === "" ? null : Number(bound))),
  );
}

export function sliceText(slice: AxisSlice[]): string {
  return slice.map((axis) => (Array.isArray(axis) ? axis.join(":") : axis)).join(", ");
}

function badPath(text: string, reason: string): UsageError {
  return new UsageError(
    "bad-path",
    `${text} is not a path such as meta.filters[0] or data[:10, 5]: ${reason}`,
  );
}
