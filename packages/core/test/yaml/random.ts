/** Seeded makers of awkward trees and texts. Case `n` is the same on every run, so a failure names its seed. */
import { setChild } from "../../src/tree/collections.ts";
import { notesFor } from "../../src/tree/notes.ts";
import { binary, keepSpelling } from "../../src/tree/scalars.ts";
import { tagObject } from "../../src/tree/tags.ts";

export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b9);
  }

  next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.next() * limit);
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  several(most, make) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}

const WORDS = [
  ..."a key value flux e3 y n No ON true null ~ = << 1 10 0 -0 010 08 0x1F 0o7 0b1 1_0 1. .5 1e3 1.0e+3".split(
    " ",
  ),
  ..."12:30:45 .inf .NaN 2001-01-02 2001-01-02T03:04:05 __proto__ constructor --- ... é 星 🔭 a:b http://x/y?z".split(
    " ",
  ),
  "several words that are long enough to be folded onto another line",
];
const PUNCTUATION = [..."-?:,[]{}#&*!|>'\"%@`\\ \n", ": ", " #", "- ", "? ", "  ", "\n\n", "\n ", " \n"];
const UNPRINTABLE = [..."\t\r\0\x1b\x7f\x85\xa0\u2028\u2029\ufeff\uffff"];
const NUMBERS = [0, -0, 1, -17, 0.5, 1e-7, 1e21, 1e20, 5e-324, 2 ** 53, NaN, Infinity, -Infinity];
const INTEGERS = [2n ** 53n, 2n ** 63n - 1n, -(2n ** 62n)];
const TAGS = [
  "tag:stsci.edu:asdf/core/thing-1.0.0",
  "asdf://example.org/tags/a b!,[é]%#",
  "tag:example.org,2020:other[1]>é%41",
  "!local",
];
const STYLES = ["inline", "literal", "folded"];

function randomString(random) {
  if (random.chance(0.4)) return random.pick(WORDS);
  const piece = () => random.pick(random.pick([WORDS, WORDS, WORDS, PUNCTUATION, PUNCTUATION, [" ", "\n"]]));
  const text = random.several(7, () => (random.chance(0.03) ? random.pick(UNPRINTABLE) : piece())).join("");
  return random.chance(0.01) ? text.repeat(40) : text;
}

/** A tagged document with every kind of node and note. */
export function randomDocument(random) {
  const shared = new Set();
  const made = [];
  const remember = (node) => made[made.push(node) - 1];

  function key(anyType) {
    return anyType && random.chance(0.5)
      ? random.pick([true, false, -3, 7, 2n ** 60n, null])
      : randomString(random);
  }

  function scalar() {
    return random.pick([
      () => randomString(random),
      () => randomString(random),
      () => random.pick([null, true, false, ...INTEGERS]),
      () => random.pick(NUMBERS),
      () => (random.next() - 0.5) * 10 ** (random.below(60) - 30),
      () => remember(tagObject(random.pick(TAGS), randomString(random))),
      () => remember(new Date(random.below(4e12) - 1e12)),
      () => remember(binary(Uint8Array.from(random.several(70, () => random.below(256))))),
    ])();
  }

  function fill(parent, keys, depth) {
    for (const each of keys) {
      const value = node(depth + 1);
      setChild(parent, each, value);
      if (Number.isInteger(value) && random.chance(0.5)) keepSpelling(parent, each, value);
    }
    if (random.chance(0.15))
      notesFor(parent).styles = new Map(keys.map((each) => [each, random.pick(STYLES)]));
    if (random.chance(0.2)) notesFor(parent).flow = random.chance(0.5);
    return parent;
  }

  function collection(depth) {
    const kind = random.pick([
      "list",
      "list",
      "list",
      "object",
      "object",
      "object",
      "map",
      "omap",
      "pairs",
      "set",
    ]);
    const keys = [...new Set(random.several(6, () => key(kind !== "object")))];
    if (kind === "set") return remember(new Set(keys));
    const parent = remember({ list: [], pairs: [], object: {} }[kind] ?? new Map());
    if (kind === "omap" || kind === "pairs") notesFor(parent).kind = kind;
    else if (random.chance(0.3)) tagObject(random.pick(TAGS), parent);
    if (kind === "object") notesFor(parent).keyOrder = keys;
    if (kind !== "pairs") return fill(parent, kind === "list" ? [...keys.keys()] : keys, depth);
    for (const each of keys) parent.push([each, node(depth + 1)]);
    return parent;
  }

  function node(depth) {
    if (made.length > 0 && random.chance(0.05)) {
      const again = random.pick(made);
      shared.add(again);
      return again;
    }
    return random.chance(0.05 + depth * 0.35) ? scalar() : collection(depth);
  }
  return { root: node(0), tags: new Set(TAGS), shared };
}

const INSERTIONS = [
  ...PUNCTUATION,
  ..."\n- |\n  |\n    |\t|&a |*a |*id001|!x |!!str |! |<<: |\n...\n|\n---\n|\n# c\n|>-\n|{}|[]|, |\\\n|\r\n".split(
    "|",
  ),
  "|\n",
  "|+\n",
  "|1\n",
  "\u2028",
];

/** The text after a few small edits of the kind that a hand makes. */
export function mutate(random, original) {
  let characters = [...original];
  for (let edits = 1 + random.below(2); edits > 0; edits--) {
    const at = random.below(characters.length);
    const lineStart = characters.lastIndexOf("\n", at) + 1;
    const lines = () => characters.join("").split("\n");
    random.pick([
      () => characters.splice(at, 1 + random.below(3)),
      () => characters.splice(at, random.below(2), random.pick(INSERTIONS)),
      () => characters.splice(at, 0, random.pick(INSERTIONS)),
      () => characters.splice(at, 0, random.pick(WORDS)),
      () => characters.splice(lineStart, 0, random.pick([" ", "  ", "\n", " \n", "# c\n"])),
      () => characters.splice(lineStart, 1 + random.below(2)),
      () => {
        const all = lines();
        characters = [
          ...all.toSpliced(random.below(all.length), random.below(2), random.pick(all)).join("\n"),
        ];
      },
    ])();
  }
  return characters.join("");
}

const TOKENS = [
  ...INSERTIONS,
  ..."a|b|1|1.0|a: |b: |a:\n|a:\n  |- |- |\n|\n|\n |\n  | |'q'|\"q\"|[a, |{a: |]|}|&a\n|!x\n".split("|"),
];

/** A short run of YAML's tokens in any order, which reaches corners that no emitter does. */
export function randomTokens(random) {
  return `${random.pick(["", "k:\n ", "k: ", "- ", "--- "])}${random.several(9, () => random.pick(TOKENS)).join("")}\n`;
}
