import { gzipSync } from "node:zlib";
import {
  Column,
  Complex,
  dumps,
  ExternalArrayReference,
  FitsContainer,
  FitsFile,
  NDArray,
  Quantity,
  Stream,
  Table,
  Time,
  TimeDelta,
} from "asdf-ts";
import { xxhash32 } from "hash-wasm";
import { arrayNode, asdf, block, fitsTable, fitsTiles, hdu } from "../raw-files.ts";

/** A small valid file. Each has one feature, so that a mutation is likely to land in it. */
export interface Sample {
  name: string;
  format: "asdf" | "fits" | "asdf-in-fits";
  bytes: Buffer;
}

const ramp = (length: number): Int16Array => Int16Array.from({ length }, (_, index) => (index * 7) % 11);
const image = (): NDArray => NDArray.from(ramp(12), [3, 4]);
const hex = (text: string): Buffer => Buffer.from(text.replaceAll(" ", ""), "hex");
const ARRAY = "!core/ndarray-1.1.0";

const records = (): NDArray =>
  NDArray.from([{ id: 1, band: "ab", at: [1, 2] }], undefined, {
    datatype: [
      { name: "id", datatype: "int32" },
      { name: "band", datatype: ["ucs4", 2] },
      { name: "at", datatype: "float32", shape: [2] },
    ],
  });

const table = (): Table =>
  new Table(
    [
      new Column("flux", [1.5, null], { unit: "Jy", description: "total" }),
      new Column("name", ["a", "bc"]),
      new Column("at", NDArray.from(ramp(4), [2, 2])),
    ],
    { meta: { night: 3 } },
  );

/** Trees for the writer, each with its write options. */
function trees(): Record<string, [object, object?]> {
  const location = { long: 1, lat: 2, h: 3 };
  const masked = (): object => ({ a: image().withMask(3), b: NDArray.from([[1, null]]) });
  const inline = { storage: "inline" };
  return {
    whole: [{ a: image(), b: Float64Array.of(1, 2) }, { padding: 16 }],
    ...Object.fromEntries(
      ["zlib", "bzp2", "lz4", "zstd"].map((compression) => [compression, [{ a: ramp(90) }, { compression }]]),
    ),
    "lz4 chunks": [{ a: ramp(90) }, { compression: "lz4", compressionOptions: { chunkSize: 64 } }],
    inline: [{ a: image(), b: NDArray.from([new Complex(1, 2)]), c: NDArray.from(["x", "é"]) }, inline],
    masked: [masked()],
    "masked inline": [masked(), inline],
    records: [{ a: records() }],
    "records inline": [{ a: records() }, inline],
    streamed: [{ a: new Stream([2], "int16", { rows: () => [ramp(6)] }) }],
    integers: [{ a: 2n ** 100n, b: new ExternalArrayReference("a.fits", 1, "int16", [2]) }],
    quantities: [{ a: new Quantity([1, 2], "km/s"), b: new Quantity(3, "1e-20W.m**-2") }],
    times: [{ a: new Time(["2016-12-31T23:59:60"]), b: new Time(6e4, { format: "mjd", location }) }],
    intervals: [{ a: new TimeDelta([1, 2], { format: "sec", value2: [0.5, 0] }) }, inline],
    table: [{ a: table() }],
    "table inline": [{ a: table() }, inline],
    "table 1.0.0": [{ a: new Table({ x: [1, 2] }) }, { version: "1.0.0" }],
    qtable: [{ a: new Table({ q: new Quantity([1], "m"), t: new Time([6e4], { format: "mjd" }) }) }, inline],
    "fits in asdf": [
      { a: new FitsFile([{ header: { A: 1, B: "x" }, data: ramp(2) }]) },
      { version: "1.5.0" },
    ],
  };
}

const TEXTS = {
  scalars: `a: [1, -0x1f, 1.0e+3, .nan, yes, ~, 1:30, 2001-01-02T03:04:05.678Z, "x\\ty", 'it''s']\nb: |\n  two\n  lines\nc: >-\n  folded\nd: !!binary AQID\ne: !core/complex-1.0.0 1+2j`,
  collections: `a: &a {x: 1, y: [2]}\nb: {<<: *a, z: *a}\nc: !!omap [p: 1, q: 2]\nd: !!set {m, n}\ne: &e\n- *e\n- 1: one\n  ? k\n  : v\nf: !<tag:example.org:f-1.0.0> {g: 1}`,
  references: `a: {b: [1, {$ref: "#/c"}]}\nc: {$ref: "#/d/0"}\nd: [${ARRAY} {data: [1, 2], mask: {$ref: "#/e"}}]\ne: ${ARRAY} [true, false]`,
  history: `asdf_library: !core/software-1.0.0 {name: n, version: 1.0.0}\nhistory:\n  entries:\n  - !core/history_entry-1.0.0 {description: d, time: 2020-01-01 00:00:00}\n  extensions:\n  - !core/extension_metadata-1.0.0 {extension_class: c, extension_uri: "asdf://example.org/e-1.0.0", software: {name: s, version: "1"}}\nx: !<asdf://example.org/t-1.0.0> y`,
  units: `a: !unit/defunit-1.0.0 {name: lap, unit: 400m}\nb: !unit/quantity-1.3.0 {value: ${ARRAY} [1, 2], unit: !unit/unit-1.0.0 lap.s**-1}\nc: !time/time-1.4.0 [["2000:001:00:00:00"], ["2001:002:00:00:00"]]\nd: !time/time-1.4.0 J2000.0`,
};

/** Codecs that we only read, views, and whatever else the writer does not make. */
async function rawAsdf(): Promise<Record<string, Buffer>> {
  const check = (Number.parseInt(await xxhash32(hex("4040")), 16) >> 8) & 255;
  const frame = [
    hex("04224d18 4040"),
    Buffer.of(check),
    hex("04000080 61626364 05000000 0404001021 00000000"),
  ];
  const blosc = (flags: string, stream: string): Buffer => {
    const chunk = hex(`0201${flags}02 20000000 20000000 00000000 14000000 00000000 ${stream}`);
    chunk.writeUInt32LE(chunk.length, 12);
    chunk.writeUInt32LE(chunk.length - 24, 20);
    return asdf(`a: ${arrayNode(0, [32])}`, block(chunk, { label: "blsc", size: 32 }));
  };
  const view = arrayNode(0, [2, 2], "datatype: float16, offset: 8, strides: [-8, 2]");
  return {
    ...Object.fromEntries(Object.entries(TEXTS).map(([name, yaml]) => [name, asdf(yaml)])),
    views: asdf(`a: ${view}\nb: ${arrayNode(-1, [2], "datatype: [ascii, 3]")}`, block(Buffer.alloc(16, 65))),
    lz4f: asdf(`a: ${arrayNode(0, [13])}`, block(Buffer.concat(frame), { label: "lz4f", size: 13 })),
    "blosc lz4": blosc("31", "2f 0102 0200 06 50 0304050607"),
    "blosc blosclz": blosc("14", "01 0102 e0 14 01 00 03"),
    "blosc snappy": blosc("50", "20 04 0102 76 0200"),
  };
}

async function fitsFiles(): Promise<Record<string, Uint8Array>> {
  const tiled = { ZBITPIX: 16, ZNAXIS: 2, ZNAXIS1: 2, ZNAXIS2: 2, ZTILE1: 2, ZTILE2: 1 };
  const tile = gzipSync(hex("00010203"));
  const rice = { ZCMPTYPE: "RICE_1", ZNAME1: "BLOCKSIZE", ZVAL1: 2, ZNAME2: "BYTEPIX", ZVAL2: 1 };
  const dithered = { ZBITPIX: -32, ZQUANTIZ: "SUBTRACTIVE_DITHER_1", ZDITHER0: 5, ZSCALE: 0.5, ZZERO: 1 };
  const columns = { TTYPE1: "v", TFORM1: "1PI(2)", TTYPE2: "x", TFORM2: "3X", TTYPE3: "l", TFORM3: "L" };
  const ascii = { XTENSION: "TABLE", TFIELDS: 2, TBCOL1: 1, TFORM1: "I3", TBCOL2: 4, TFORM2: "F5.1" };
  const axes = { SIMPLE: true, BITPIX: 16, NAXIS: 2, NAXIS1: 2, NAXIS2: 2 };
  const header = { OBJECT: "M 31 ".repeat(20), "ESO DET GAIN": 1.5 };
  return {
    "fits image": await new FitsFile([{ header, data: image() }]).toBytes({ checksums: true }),
    "fits scaled": hdu({ ...axes, BSCALE: 0.5, BZERO: 3, BLANK: 1 }, hex("0001 0002 0003 0004")),
    "fits groups": hdu(
      { ...axes, NAXIS1: 0, GROUPS: true, PCOUNT: 1, GCOUNT: 2, PTYPE1: "u" },
      Buffer.alloc(12),
    ),
    "fits table": await new FitsFile([{ data: table() }]).toBytes(),
    "fits heap": fitsTable(
      10,
      1,
      { TFIELDS: 3, ...columns, TSCAL1: 2 },
      hex("00000002 00000000 a0 54 00010002"),
    ),
    "fits ascii": fitsTable(8, 2, { ...ascii, TNULL1: "*" }, Buffer.from("  1  2.5*   1E-1")),
    "fits gzip tiles": fitsTiles({ ...tiled, ZCMPTYPE: "GZIP_2" }, [tile, tile]),
    "fits rice tiles": fitsTiles({ ...tiled, ...rice }, [hex("055100"), hex("055100")]),
    "fits dithered tiles": fitsTiles({ ...tiled, ...dithered, ZCMPTYPE: "NOCOMPRESS" }, [
      hex("00000001 00000002"),
      hex("00000003 00000004"),
    ]),
  };
}

/** The writer's own record of itself would draw most mutations, so only one sample keeps it. */
function withoutHistory(bytes: Buffer): Buffer {
  const text = bytes.toString("latin1").replace(/^(asdf_library|history):.*\n( .*\n)*/gm, "");
  return Buffer.from(text.replace(/#ASDF BLOCK INDEX.*$/s, ""), "latin1");
}

export async function makeSamples(): Promise<Sample[]> {
  const samples: Sample[] = [];
  const add = (name: string, format: Sample["format"], bytes: Uint8Array): void =>
    void samples.push({ name, format, bytes: Buffer.from(bytes) });
  for (const [name, [tree, options]] of Object.entries(trees())) {
    const bytes = Buffer.from(await dumps(tree, options));
    add(name, "asdf", name === "whole" ? bytes : withoutHistory(bytes));
  }
  add("gzip", "asdf", gzipSync(asdf(`a: ${arrayNode(0, [4])}`, block(hex("01020304")))));
  for (const [name, bytes] of Object.entries(await rawAsdf())) add(name, "asdf", bytes);
  for (const [name, bytes] of Object.entries(await fitsFiles())) add(name, "fits", bytes);
  const data = image();
  const container = new FitsContainer([{}, { name: "SCI", data }]);
  add("asdf in fits", "asdf-in-fits", await dumps({ data, own: ramp(2) }, { container }));
  return samples;
}
