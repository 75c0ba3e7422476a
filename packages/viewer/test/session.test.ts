import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  Column,
  dump,
  dumps,
  FitsContainer,
  FitsFile,
  float,
  NDArray,
  Quantity,
  RaggedArray,
  Table,
  tagObject,
} from "asdf-ts";
import { describe, expect, test } from "vitest";
import { mainFileOf } from "../src/worker/dropped-files.ts";
import { Session } from "../src/worker/session.ts";

const { signal } = new AbortController();
const gray = { stretch: "linear", colorMap: "gray", limits: 100 };
const ramp = (length) => Float32Array.from({ length }, (_, at) => at);
const yaml = (body) =>
  `#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n${body}\n...\n`;

async function show(content, siblings = []) {
  const problems = [];
  const session = new Session((found) => problems.push(...found));
  const opened = await session.open({ file: new File([content], "a.asdf"), siblings });
  const row = (...keys) =>
    keys.reduce(({ id }, key) => session.children({ id }).find((child) => child.key === key), opened.root);
  const page = async ({ id }, title, part = {}) => {
    const { rowCount, columnCount } = (await session.details({ id })).views.find(
      (view) => view.title === title,
    );
    return session.page(
      { id, title, index: [], rows: [0, rowCount], columns: [0, columnCount], ...part },
      signal,
    );
  };
  return { session, opened, problems, row, page };
}

describe("the tree", () => {
  test("rows have values, tags and units, and a cycle unfolds on demand", async () => {
    const loop = { gain: float(2), speed: new Quantity(ramp(3), "km"), hidden: "a\u202eb\x1b" };
    const { row, session } = await show(await dumps({ loop: Object.assign(loop, { again: loop }) }));
    expect(row("loop", "again", "again", "gain")).toMatchObject({ type: "float", summary: "2.0" });
    expect(row("loop", "hidden").summary).toBe("a\\u202eb\\u001b");
    expect(row("loop", "speed").tag).toMatch(/^unit\/quantity-/);
    const { path, unit } = await session.details(row("loop", "speed"));
    expect([path, unit]).toEqual(["loop.speed", "km"]);
  });

  test("a search looks at keys, values and tags, and counts what it does not list", async () => {
    const tree = {
      hay: { a: "a NEEDLE" },
      Needle: 1,
      q: new Quantity(1, "m"),
      many: Array(1500).fill("straw"),
    };
    const { session, row, opened } = await show(await dumps(tree));
    const { hits } = session.search({ text: "needle" });
    expect(hits.map(({ row }) => row.key)).toEqual(["Needle", "hay.a"]);
    expect(hits[1].idPath).toEqual([opened.root.id, row("hay").id, row("hay", "a").id]);
    expect(session.search({ text: "unit/quantity" }).hits.map(({ row }) => row.key)).toEqual(["q"]);
    const many = session.search({ text: "straw" });
    expect([many.total, many.hits.length]).toEqual([1500, 1000]);
  });

  test("an invalid node is reported at its place, and spoils no other", async () => {
    const body = "good: !core/ndarray-1.1.0 [1, 2]\nbad: !core/ndarray-1.1.0 {data: [1], datatype: int33}";
    const { problems, row, page } = await show(yaml(body));
    expect(problems.map(({ severity, place, idPath }) => [severity, place, idPath.at(-1)])).toEqual([
      ["error", "bad.datatype, line 7", row("bad", "datatype").id],
      ["error", "bad", row("bad").id],
    ]);
    expect((await page(row("good"), "Values")).rows).toEqual([["1"], ["2"]]);
  });

  test("an unknown tag is a warning", async () => {
    const { problems } = await show(yaml("a: !<asdf://example.org/x/tags/y-1.0.0> {b: 1}"));
    expect(problems).toMatchObject([
      { severity: "warning", message: expect.stringMatching(/y-1.0.0.*plain data$/) },
    ]);
  });
});

describe("pictures", () => {
  test("a tile samples one plane, with its first row at the bottom", async () => {
    const { session, row, opened } = await show(await dumps({ cube: NDArray.from(ramp(40), [2, 4, 5]) }));
    const { id } = row("cube");
    expect(opened.mainNode.at(-1)).toBe(id);
    const request = { id, index: [1], layer: "overview", x: [0, 5, 2], y: [1, 4, 2], style: gray };
    const tile = await session.tile(request, signal);
    expect(tile).toMatchObject({ width: 3, height: 2, limits: [25, 39] });
    const levels = [35, 37, 39, 25, 27, 29].map((value) => Math.round((255 * (value - 25)) / 14));
    expect([...tile.rgba.filter((_, at) => at % 4 === 0)]).toEqual(levels);
    for (let at = 0; at < 40; at++) {
      const index = [Math.floor(at / 20), Math.floor(at / 5) % 4, at % 5];
      expect(await session.element({ id, index }, signal)).toBe(String(at));
    }
  });

  test.each([
    [NDArray.from(BigInt64Array.of(0n, 2n ** 62n + 1n), [1, 2]), "4611686018427387905"],
    [NDArray.from(Float32Array.of(0, 0.1), [1, 2]), "0.1"],
    [NDArray.from(Float32Array.of(0, 0, 0.1, -2), [1, 2], { datatype: "complex64" }), "0.1-2i"],
    [NDArray.from([[false, true]]), "true"],
    [NDArray.from([[1, null]]), null],
  ])("a pixel of %s reads %s, from the file and from a tile", async (image, text) => {
    const { session, row } = await show(await dumps({ image }));
    const { id } = row("image");
    expect(await session.element({ id, index: [0, 1] }, signal)).toBe(text);
    await session.tile({ id, index: [], layer: "overview", x: [0, 2, 1], y: [0, 1, 1], style: gray }, signal);
    expect(await session.element({ id, index: [0, 1] }, signal)).toBe(text);
  });

  test("an envelope keeps every spike, and leaves gaps", async () => {
    const line = new Float64Array(1_200_000).fill(Number.NaN, 300_100, 600_100);
    [line[7], line[1_000_001]] = [99, -5];
    const { session, row } = await show(await dumps({ line }));
    const ask = (span) => session.envelope({ id: row("line").id, index: [], span, bins: 4 }, signal);
    const { lows, highs, step } = await ask([100, 1_200_000]);
    expect([step, [...lows], [...highs]]).toEqual([299_975, [0, 0, 0, -5], [0, 0, 0, 0]]);
    expect([...(await ask([6, 9])).highs]).toEqual([0, 99, 0]);
    expect([...(await ask([300_098, 300_102])).lows]).toEqual([0, 0, Number.NaN, Number.NaN]);
  });
});

describe("flags", () => {
  test.each([
    [BigUint64Array.of(1n, 1n << 63n, 0n, 3n), [63], [false, true, false, false]],
    [Uint32Array.of(1, 2 ** 31, 0, 3), [1, 31], [false, true, false, true]],
    [Int8Array.of(1, -128, 0, 3), [], [true, true, false, true]],
  ])("of %o, the bits %j are tinted", async (dq, bits, expected) => {
    const tree = { data: NDArray.from(new Float32Array(4), [1, 4]), dq: NDArray.from(dq, [1, 4]) };
    const { session, row } = await show(await dumps(tree));
    const style = { ...gray, limits: [0, 1], tint: { array: "dq", bits } };
    const { rgba } = await session.tile(
      { ...row("data"), index: [], layer: "overview", x: [0, 4, 1], y: [0, 1, 1], style },
      signal,
    );
    expect([0, 4, 8, 12].map((at) => rgba[at] > 0)).toEqual(expected);
  });
});

describe("tables", () => {
  test("a plot of two columns keeps spikes and gaps on a line, and thins a cloud", async () => {
    const flux = Array.from(ramp(1000), (at) => (at === 333 ? 99 : at >= 500 && at < 750 ? null : 0));
    const table = new Table({ wave: ramp(1000).reverse(), flux, cloud: ramp(1000).map((at) => at % 2) });
    const { session, row } = await show(await dumps({ table }));
    const points = (request) =>
      session.points({ id: row("table").id, y: "flux", row: 0, bins: 4, ...request }, signal);
    expect(await points({ x: "wave" })).toMatchObject({
      isJoined: true,
      count: 750,
      xs: [999, 749, 666, 499, 249],
      ys: [0, 0, 99, Number.NaN, 0],
    });
    expect((await points({ x: "wave", range: [665, 666] })).indices).toEqual([333, 334]);
    expect(await points({ x: "cloud" })).toMatchObject({ isJoined: false, xs: [0, 1, 1], ys: [0, 0, 99] });
  });

  test("a variable-length cell has a node, with its column's unit", async () => {
    const peaks = new Column("peaks", RaggedArray.from([[1], [2, 3]]), { unit: "Jy" });
    const { session, row, page } = await show(
      await new FitsFile([{}, { data: new Table([new Column("n", [1, 2]), peaks]) }]).toBytes(),
    );
    const id = (await session.cell({ id: row("hdus", "1").id, column: 1, row: 1 })).at(-1);
    expect([(await session.details({ id })).unit, (await page({ id }, "Values")).rows]).toEqual([
      "Jy",
      [["2"], ["3"]],
    ]);
  });

  test("a page has units, masked cells and the start of long cells", async () => {
    const table = new Table([
      new Column("flux", [1.5, null, 3], { unit: "Jy" }),
      new Column("name", ["a", "b", "c"]),
      new Column("spectrum", NDArray.from(ramp(30), [3, 10])),
    ]);
    const { row, page } = await show(await dumps({ table }));
    const { columns, rows } = await page(row("table"), "Table", { rows: [1, 3] });
    expect(columns[0]).toMatchObject({ name: "flux", note: "float64 · Jy", numeric: true });
    expect(rows[0]).toEqual([null, "b", "[10, 11, 12, 13, 14, 15, 16, 17, …]"]);
  });

  test("records, strings, cubes and single values are tables too", async () => {
    const datatype = [
      { name: "n", datatype: "int8" },
      { name: "s", datatype: ["ascii", 2] },
    ];
    const tree = {
      records: NDArray.from([[[1, "a"]], [[2, "b"]]], [2, 1], { datatype }),
      words: NDArray.from([["a", "b"]]),
      cube: NDArray.from(ramp(24), [2, 3, 4]),
      single: NDArray.from(Float32Array.of(7), []),
    };
    const { row, page } = await show(await dumps(tree));
    expect((await page(row("records"), "Table", { index: [1] })).rows).toEqual([["2", "b"]]);
    expect((await page(row("words"), "Table")).rows).toEqual([["a", "b"]]);
    const part = { index: [1], rows: [2, 3], columns: [1, 3] };
    expect((await page(row("cube"), "Values", part)).rows).toEqual([["21", "22"]]);
    expect((await page(row("single"), "Values")).rows).toEqual([["7"]]);
  });
});

describe("files", () => {
  const data = NDArray.from(ramp(6), [2, 3]);
  const hdus = [
    { header: [["EXPTIME", float(30), "seconds"]] },
    { name: "SCI", data, header: { BUNIT: "DN" } },
  ];

  test("FITS has its HDUs, headers and units", async () => {
    const { opened, session, row, page } = await show(await new FitsFile(hdus).toBytes());
    expect(opened.format).toBe("FITS");
    expect((await page(row("hdus"), "HDUs")).rows[1]).toEqual([
      "SCI",
      "1",
      "image",
      expect.any(String),
      "float32 [2, 3]",
    ]);
    expect((await page(row("hdus", "0"), "Header")).rows).toContainEqual(["EXPTIME", "30.0", "seconds"]);
    expect((await session.details(row("hdus", "1", "data"))).unit).toBe("DN");
  });

  test("ASDF in FITS has both, and its HDUs outlast a damaged tree", async () => {
    const bytes = await dumps({ data, hdus: "mine" }, { container: new FitsContainer(hdus) });
    const whole = await show(bytes);
    expect([whole.opened.format, whole.row("hdus").summary]).toEqual(["ASDF 1.6.0 in FITS", "mine"]);
    expect(whole.row("(hdus)").childCount).toBe(3);
    bytes[Buffer.from(bytes).indexOf("mine")] = "[".charCodeAt(0);
    const damaged = await show(bytes);
    expect(damaged.problems[0].message).toContain("the ASDF extension cannot be read");
    expect((await damaged.page(damaged.row("hdus", "1"), "Values")).rows[1]).toEqual(["3", "4", "5"]);
  });

  test("a model that fails is a problem, and hides no other node", async () => {
    const tagged = (name, node) => tagObject(`asdf://dkist.nso.edu/tags/${name}`, node);
    const dataset = tagged("dataset-1.2.0", { data: { fileuris: ["a.fits"], shape: "wide" } });
    const { problems, row, page } = await show(await dumps({ dataset, data, nan: Number.NaN }));
    expect(problems).toMatchObject([{ severity: "error", place: "dataset" }]);
    expect([(await page(row("data"), "Values")).rows[1], row("nan").summary]).toEqual([
      ["3", "4", "5"],
      "NaN",
    ]);
  });

  test("of several files, the main one names others and is named by none", async () => {
    const naming = (name, ...others) => new File([yaml(`parts: ${JSON.stringify(others)}`)], name);
    const files = [
      naming("a.asdf"),
      naming("b b.asdf"),
      naming("c.asdf", "a.asdf", "b%20b.asdf"),
      naming("top.asdf", "c.asdf#/parts"),
    ];
    expect((await mainFileOf([new File(["x,y"], "l.csv"), ...files])).name).toBe("top.asdf");
    expect((await mainFileOf(files.slice(0, 3))).name).toBe("c.asdf");
    expect((await mainFileOf([new File(["x,y"], "l.csv"), new File([], "image.fits")])).name).toBe(
      "image.fits",
    );
  });

  test("external blocks are found among the files that came along, or asked for", async () => {
    const folder = mkdtempSync(join(tmpdir(), "asdf-ts-viewer-"));
    await dump({ line: ramp(50_000) }, join(folder, "a b%é.asdf"), { storage: "external" });
    const [main, part] = readdirSync(folder)
      .sort((a, b) => a.length - b.length)
      .map((name) => new File([readFileSync(join(folder, name))], name));
    rmSync(folder, { recursive: true });
    const last = ({ row, page }) => page(row("line"), "Values", { rows: [49_999, 50_000] });
    expect((await last(await show(main, [part]))).rows).toEqual([["49999"]]);
    await expect(last(await show(main))).rejects.toThrow(/0000\.asdf.*open it together/);
  });
});
