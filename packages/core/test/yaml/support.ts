import { isAsdfError } from "../../src/base/errors.ts";
import { DEFAULT_LIMITS } from "../../src/base/limits.ts";
import { getChild, keysOf } from "../../src/tree/collections.ts";
import { getNotes } from "../../src/tree/notes.ts";
import { keepsSpelling, looksLikeInteger } from "../../src/tree/scalars.ts";
import { getTag, isTaggedString } from "../../src/tree/tags.ts";
import { loadCompleteReader } from "../../src/yaml/complete-reader.ts";
import { readFast } from "../../src/yaml/fast/block.ts";
import { HandOver } from "../../src/yaml/fast/cursor.ts";
import { readWith } from "../../src/yaml/parse.ts";
import { YamlSource } from "../../src/yaml/text/source.ts";

const readers = { fast: readFast, complete: await loadCompleteReader() };
export const tagHandles = { "!": "tag:stsci.edu:asdf/", "!e!": "asdf://example.org/tags/" };

/** How many random cases to run: `usual`, unless ASDF_TS_CASES says otherwise. */
export function caseCount(usual) {
  return Number(process.env.ASDF_TS_CASES ?? usual);
}

export function read(reader, text, options = {}) {
  return readWith(readers[reader], new YamlSource(text, options), { limits: DEFAULT_LIMITS, ...options });
}

/** What a reader makes of a text: `{ value }`, `{ error }` or `{ handOver }`. */
export function attempt(reader, text) {
  try {
    return { value: canonical(read(reader, text).document) };
  } catch (error) {
    if (error instanceof HandOver) return { handOver: error.message };
    if (isAsdfError(error)) return { error: error.message };
    throw error;
  }
}

/** A document as JSON text that shows types, tags, key order and identity, which `toEqual` would miss. */
export function canonical({ root, shared }) {
  const numbers = new Map();
  const child = (parent, key, value) => visit(value, keepsSpelling(parent, key, value));
  const visitKey = (key) => (typeof key === "number" ? ["number", floatBits(key + 0)] : visit(key));

  function visit(node, isFloat = false) {
    if (typeof node === "bigint") return ["int", String(node)];
    if (typeof node === "number") {
      return looksLikeInteger(node) && !isFloat ? ["int", String(node)] : ["float", floatBits(node)];
    }
    if (typeof node !== "object" || node === null) return node;
    if (numbers.has(node) && !shared.has(node)) throw new Error("a node with two parents is not in `shared`");
    const isScalar = isTaggedString(node) || node instanceof Date || node instanceof Uint8Array;
    if (!isScalar && numbers.has(node)) return ["alias", numbers.get(node)];
    numbers.set(node, isScalar ? undefined : collections++);
    if (isTaggedString(node)) return ["tagged", node.tag, node.value];
    if (node instanceof Date) return ["date", node.getTime()];
    if (node instanceof Uint8Array) return ["binary", ...node];
    if (node instanceof Set) return ["set", ...[...node].map((key) => JSON.stringify(visitKey(key))).sort()];
    const tag = getTag(node) ?? getNotes(node)?.kind ?? null;
    if (tag === "pairs")
      return ["pairs", ...node.map((pair) => [visitKey(pair[0]), child(pair, 1, pair[1])])];
    if (Array.isArray(node)) return ["list", tag, ...node.map((item, index) => child(node, index, item))];
    return ["map", tag, ...keysOf(node).map((key) => [visitKey(key), child(node, key, getChild(node, key))])];
  }
  let collections = 0;
  return JSON.stringify(visit(root));
}

function floatBits(value) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  return Number.isNaN(value) ? "nan" : view.getBigUint64(0).toString(16).padStart(16, "0");
}
