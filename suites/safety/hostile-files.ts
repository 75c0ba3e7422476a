import { deflateSync, gzipSync } from "node:zlib";
import { arrayNode, asdf, block, fitsTable, fitsTiles, hdu } from "./raw-files.ts";

const ARRAY = "!core/ndarray-1.1.0";
const TIME = "!time/time-1.4.0";
const [HARMLESS, LIMIT, INVALID] = ["", "limit-exceeded", "validation-failed"];
const TERA = 2 ** 40;

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const ten = (item, separator = ", ") => Array.from({ length: 10 }, (_, index) => item(index)).join(separator);
const list = (inner) => `[${ten(() => inner)}]`;
const map = (inner) => `{${ten((index) => `k${index}: ${inner}`)}}`;

/** Anchors from `a0` to `top`, each of which wraps the one before. */
const tower = (levels, base, wrap) =>
  `a0: &a0 ${base}\n${lines(levels, (at) => `a${at + 1}: &${at === levels - 1 ? "top" : `a${at + 1}`} ${wrap(`*a${at}`)}`)}\n`;

/** The same in a value that is overridden, so that no walk meets the lower anchors first. */
const hiddenTower = (levels, base, wrap) =>
  `z:\n  <<:\n    x:\n${tower(levels, base, wrap).replace(/^(?=.)/gm, "      ")}  x: 1\n`;

const column = (data, name = "c") => `!core/column-1.0.0 {name: ${name}, data: ${data}}`;
const table = (columns, meta = "{}") => `!core/table-1.0.0 {columns: [${columns}], meta: ${meta}}`;
const one = (node, ...blocks) => asdf(`x: ${node}`, ...blocks);
const eight = (claims?) => block(Buffer.alloc(8), claims);
const zeros = () => Buffer.alloc(2 ** 26);

/** The codes of all the errors that using a file gives, and the function that makes it. */
export const HOSTILE_ASDF = {
  "10^30 aliased items": [HARMLESS, () => asdf(tower(30, "1", list))],
  "10^30 aliased keys": [HARMLESS, () => asdf(tower(30, "1", map))],
  "10^30 merges of one map": [HARMLESS, () => asdf(tower(30, "{k: 1}", (a) => `{<<: ${list(a)}}`))],
  "25 million merged keys": [
    LIMIT,
    () => asdf(`a: &a\n${lines(5000, (at) => `  k${at}: 1`)}\nb:\n${lines(5000, () => "- {<<: *a}")}`),
  ],
  "an alias bomb as a key": ["bad-key", () => asdf(`${tower(30, "1", list)}? *top\n: 1`)],
  "an alias bomb as an array": [LIMIT, () => asdf(`${tower(30, "1", list)}x: ${ARRAY} {data: *top}`)],
  "an alias bomb as a mask": [
    LIMIT,
    () => asdf(`${tower(30, "true", list)}x: ${ARRAY} {data: [1], mask: *top}`),
  ],
  "an alias bomb as a shape": [
    "bad-shape validation-failed",
    () => asdf(`${tower(30, "1", list)}x: ${ARRAY} {data: [1], shape: *top}`),
  ],
  "an alias bomb as a datatype": [
    "bad-datatype",
    () =>
      asdf(
        `${tower(30, "int8", (a) => `[${ten((at) => `{name: f${at}, datatype: ${a}}`)}]`)}x: ${arrayNode(0, [1], "datatype: *top")}`,
        eight(),
      ),
  ],
  "many arrays, each within the limit": [
    LIMIT,
    () => asdf(`${tower(6, "1", list)}x:\n${lines(2000, () => `- ${ARRAY} {data: *top}`)}`),
  ],
  "an aliased long string in an array": [
    LIMIT,
    () => asdf(`${tower(5, "x".repeat(1e6), list)}x: ${ARRAY} {data: *top}`),
  ],
  "an aliased long string": [LIMIT, () => asdf(`a: &a ${"x".repeat(1e6)}\nx:\n${lines(1e4, () => "- *a")}`)],
  "an alias bomb of times": [LIMIT, () => asdf(`${tower(30, "J2000.0", list)}x: ${TIME} {value: *top}`)],
  "many times, each within the limit": [
    LIMIT,
    () => asdf(`${tower(4, "J2000.0", list)}x:\n${lines(2000, () => `- ${TIME} {value: *top}`)}`),
  ],
  "an alias bomb as a quantity": [
    "limit-exceeded validation-failed",
    () => asdf(`${tower(30, "1", list)}x: !unit/quantity-1.3.0 {value: *top, unit: m}`),
  ],
  "an alias bomb as a unit": [
    INVALID,
    () => asdf(`${tower(30, "m", list)}x: !unit/quantity-1.3.0 {value: 1, unit: *top}`),
  ],
  "an alias bomb as a time's format": [
    INVALID,
    () => asdf(`${tower(30, "m", list)}x: ${TIME} {value: 1, format: *top}`),
  ],
  "an alias bomb as a table's meta": [
    HARMLESS,
    () => asdf(`${tower(30, "1", map)}x: ${table(column(`${ARRAY} [1]`), "*top")}`),
  ],
  "an alias bomb as a column's name": [
    INVALID,
    () => asdf(`${tower(30, "1", list)}x: ${table(column(`${ARRAY} [1]`, "*top "))}`),
  ],
  "an alias bomb as a bare column": [
    HARMLESS,
    () =>
      asdf(
        `${tower(30, "1", list)}x: !<tag:astropy.org:astropy/table/table-1.0.0> {colnames: [c], columns: [*top]}`,
      ),
  ],
  "an alias bomb as a FITS card": [
    INVALID,
    () => asdf(`${tower(30, "1", list)}x: !fits/fits-1.0.0 [{header: [[COMMENT, *top]]}]`),
  ],
  "aliased FITS cards and HDUs": [
    LIMIT,
    () =>
      asdf(
        `c: &c [A, 1]\nh: &h {header: [${"*c, ".repeat(2e4)}]}\nx: !fits/fits-1.0.0 [${"*h, ".repeat(2e4)}]`,
      ),
  ],
  "an alias bomb as the history": [
    INVALID,
    () =>
      asdf(
        `${tower(30, "1", list)}history: {extensions: [{extension_class: *top, extension_uri: *top, software: {name: *top, version: *top}}], entries: [{description: *top}]}\nx: !unknown-1.0.0 1`,
      ),
  ],
  "deep flow lists": [LIMIT, () => one("[".repeat(1e5) + "]".repeat(1e5))],
  "deep block lists": [LIMIT, () => one(`\n${"- ".repeat(1e5)}1`)],
  "deep complex keys": [LIMIT, () => one(`\n  ${"? ".repeat(1e5)}1`)],
  "a deep chain of aliases": [HARMLESS, () => asdf(tower(3e4, "1", (a) => `[${a}]`))],
  "a hidden deep chain of aliases": [LIMIT, () => asdf(`${hiddenTower(3e4, "1", (a) => `[${a}]`)}x: *top`)],
  "a deep chain of masks": [
    HARMLESS,
    () => asdf(tower(3000, `${ARRAY} [true]`, (a) => `${ARRAY} {data: [true], mask: ${a}}`)),
  ],
  "a deep chain of aliases as a time": [
    LIMIT,
    () => asdf(`${tower(3e4, "J2000.0", (a) => `[${a}]`)}x: ${TIME} {value: *top}`),
  ],
  "a deep chain of defined units": [
    HARMLESS,
    () =>
      asdf(
        lines(
          2e4,
          (at) => `u${at}: !unit/defunit-1.0.0 {name: ${unitName(at)}, unit: ${at ? unitName(at - 1) : "m"}}`,
        ),
      ),
  ],
  "a long chain of references": [
    LIMIT,
    () => asdf(`${lines(3e4, (at) => `r${at}: {$ref: "#/r${at + 1}"}`)}\nr30000: 1`),
  ],
  "a long chain of references to a mask": [
    "bad-mask limit-exceeded",
    () =>
      asdf(
        `x: ${ARRAY} {data: [1], mask: {$ref: "#/r0"}}\n${lines(3e4, (at) => `r${at}: {$ref: "#/r${at + 1}"}`)}\nr30000: 1`,
      ),
  ],
  "a loop of references": ["reference-loop", () => asdf(`a: {$ref: "#/b"}\nb: {$ref: "#/a"}`)],
  "references that each hold the next": [
    LIMIT,
    () => asdf(`${lines(2e4, (at) => `r${at}: [{$ref: "#/r${at + 1}"}]`)}\nr20000: 1`),
  ],
  "a block that claims a terabyte": [
    "truncated-block",
    () => one(arrayNode(0, [TERA]), eight({ used: TERA })),
  ],
  "an array that claims a terabyte": ["out-of-bounds", () => one(arrayNode(0, [TERA]), eight())],
  ...Object.fromEntries(
    ["zlib", "bzp2", "lz4", "zstd", "lz4f", "blsc"].flatMap((label) =>
      [TERA, 2 ** 32].map((size) => [
        `${label} that claims ${size} bytes`,
        [
          label === "blsc"
            ? "limit-exceeded truncated-compressed-data"
            : "damaged-compressed-data limit-exceeded",
          () => one(arrayNode(0, [size]), eight({ label, size })),
        ],
      ]),
    ),
  ),
  "a terabyte by a stride of 0": [
    "limit-exceeded validation-failed",
    () => one(arrayNode(0, [TERA], "datatype: uint8, strides: [0]"), eight()),
  ],
  "a terabyte by overlapping strides": [
    LIMIT,
    () =>
      one(
        arrayNode(0, Array(40).fill(2), `datatype: uint8, strides: [${Array(40).fill(1)}]`),
        block(Buffer.alloc(64)),
      ),
  ],
  "a trillion empty rows": [LIMIT, () => one(arrayNode(0, [TERA, 0]), eight())],
  "a trillion empty strings": [LIMIT, () => one(arrayNode(0, [TERA], "datatype: [ascii, 0]"), eight())],
  "a table of a trillion empty rows": [LIMIT, () => one(table(column(arrayNode(0, [TERA, 0]))), eight())],
  "a table with a trillion empty cells in a row": [
    LIMIT,
    () => one(table(column(arrayNode(0, [1, TERA, 0]))), eight()),
  ],
  "a trillion empty times": [
    LIMIT,
    () => one(`${TIME} {format: mjd, value: ${arrayNode(0, [TERA, 0])}}`, eight()),
  ],
  "an inline string of a terabyte": [LIMIT, () => one(`${ARRAY} {data: [a], datatype: [ascii, ${TERA}]}`)],
  "a zlib bomb": [
    "decoded-size-mismatch",
    () => one(arrayNode(0, [8]), block(deflateSync(zeros()), { label: "zlib", size: 8 })),
  ],
  "a gzipped tree past the limit": [
    LIMIT,
    () =>
      Buffer.concat([gzipSync(asdf("x: 1").subarray(0, -5)), ...Array(5).fill(gzipSync(zeros().fill("a")))]),
  ],
  "a number of a million digits": ["bad-int", () => asdf(`a: ${"9".repeat(1e6)}\nb: 1${":59".repeat(3e5)}`)],
};

function unitName(index) {
  return `zz${String(index).replace(/\d/g, (digit) => "abcdefghij"[digit])}`;
}

const image = { SIMPLE: true, BITPIX: 8 };
const tiles = (ZCMPTYPE, ZNAXIS1, tile) => fitsTiles({ ZCMPTYPE, ZBITPIX: 8, ZNAXIS: 1, ZNAXIS1 }, [tile]);

export const HOSTILE_FITS = {
  "an image that claims a terabyte": ["fits-truncated", () => hdu({ ...image, NAXIS: 1, NAXIS1: TERA })],
  "a trillion axes": ["fits-bad-header", () => hdu({ ...image, NAXIS: TERA })],
  "a trillion fields": ["fits-bad-header", () => fitsTable(0, 0, { TFIELDS: TERA }, Buffer.alloc(0))],
  "a trillion rows of no bytes": [
    LIMIT,
    () => fitsTable(0, TERA, { TFIELDS: 1, TFORM1: "0J" }, Buffer.alloc(0)),
  ],
  "a heap array that claims 16 GiB": [
    "fits-bad-heap",
    () => fitsTable(8, 1, { TFIELDS: 1, TFORM1: "1PD" }, Buffer.from("7fffffff0000000000", "hex")),
  ],
  "rows that all share one large heap array": [
    LIMIT,
    () =>
      fitsTable(
        8,
        1000,
        { TFIELDS: 1, TFORM1: "1PD" },
        Buffer.concat([Buffer.alloc(8000, "0010000000000000", "hex"), Buffer.alloc(2 ** 23)]),
      ),
  ],
  "a tile that claims a terabyte": [LIMIT, () => tiles("RICE_1", TERA, Buffer.alloc(8))],
  "a gzip bomb as a tile": ["fits-bad-tile", () => tiles("GZIP_1", 8, gzipSync(zeros()))],
};
