import { Complex, float } from "@asdf-ts/core";
import { FitsFile, Header } from "@asdf-ts/ext-fits";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { openWithWarnings, PRIMARY_CARDS, rawHdu, reopen, written } from "./support.ts";

test.each([
  ["A       = 'it''s  ' / c/d", "it's", "c/d", "string"],
  ["A       = '  x'", "  x", "", "string"],
  ["A       = F", false, "", "logical"],
  ["A       = -007/n", -7, "n", "integer"],
  ["A       = 9007199254740993", 9007199254740993n, "", "integer"],
  ["A       = 1.5D+03", 1500, "", "float"],
  ["A       = ( 1, -2.5 )", new Complex(1, -2.5), "", "complex"],
  ["A       =    / none", null, "none", "undefined"],
  ["A         free text", "  free text", "", "commentary"],
  ["A       = 1.2.3 / typo", "1.2.3", "typo", "string"],
  ["A       = 'O'Hara' / stray", "O'Hara", "stray", "string"],
  ["A       = 'ends &'", "ends &", "", "string"],
  ["A       = 'a &' / one\nCONTINUE  'b&'\nCONTINUE  '' / two", "a b", "one two", "string"],
  ["HIERARCH a = 3", 3, "", "integer"],
])("reads %j", (text, value, comment, type) => {
  expect(Header.parse(text).card("a")).toMatchObject({ value, comment, type });
});

test("CONTINUE after anything but a string that ends in & is a card of its own", () => {
  expect(Header.parse("A       = 'a'\nCONTINUE  'b'\nCOMMENT 'c&'\nCONTINUE  'd'").cards).toHaveLength(4);
});

test("keeps order, blank and commentary cards, and ignores case", () => {
  const header = new Header({ exptime: [30, "seconds"], HISTORY: ["one", "two"], "ESO DET GAIN": 2 });
  header.append([]).set("history", "three").set("ExpTime", 60);
  expect(header.cards.map(({ keyword }) => keyword)).toEqual([
    "EXPTIME",
    "HISTORY",
    "HISTORY",
    "ESO DET GAIN",
    "",
    "HISTORY",
  ]);
  expect(header.card("exptime")).toMatchObject({ value: 60, comment: "seconds" });
  expect([header.get("HIERARCH eso det gain"), header.get("NONE")]).toEqual([2, undefined]);
  expect([header.delete("history"), header.delete("history"), header.get("ESO DET GAIN")]).toEqual([
    true,
    false,
    2,
  ]);
});

test("a float stays one", () => {
  expect(String(new Header({ A: float(30), B: 1e21, C: 30 }).set("A", 60))).toBe(
    [
      "A       =                 60.0",
      "B       =              1.0E+21",
      "C       =                   30",
    ].join("\n"),
  );
});

test("decodes through a Standard Schema", async () => {
  const header = new Header({ EXPTIME: 30, HISTORY: "one" });
  const schema = z.object({ EXPTIME: z.number(), HISTORY: z.array(z.string()) });
  expect(await header.decode(schema)).toEqual({ EXPTIME: 30, HISTORY: ["one"] });
  await expect(header.set("EXPTIME", "long").decode(schema)).rejects.toThrow(/EXPTIME: .*number/);
});

test.each([
  [["A", "x\nEND"]],
  [["A", "é"]],
  [["A", 1, "a\0b"]],
  [["A", Number.NaN]],
  [["END"]],
  [["CONTINUE", "x"]],
  [["A = 1 / B", 2]],
  [["K".repeat(75), 1]],
])("refuses to write %j", async (card) => {
  await expect(new FitsFile([{ header: [card] }]).toBytes()).rejects.toMatchObject({
    code: "fits-bad-card",
    message: /HDU 0/,
  });
});

test("warns when it cuts a comment", async () => {
  const codes = [];
  await new FitsFile([{ header: { A: [1, "c".repeat(80)] } }]).toBytes({
    onWarning: ({ code }) => codes.push(code),
  });
  expect(codes).toEqual(["fits-comment-cut"]);
});

test("no value breaks out of its card", async () => {
  const pieces = fc.constantFrom(
    "'",
    "''",
    "&",
    " ",
    "/",
    "=",
    "END",
    "CONTINUE  '",
    "x".repeat(31),
    " ".repeat(66),
  );
  const text = fc.array(pieces, { maxLength: 25 }).map((parts) => parts.join("").trimEnd());
  const value = fc.oneof(
    text,
    text,
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.bigInt(2n ** 53n, 2n ** 70n),
  );
  const card = fc.tuple(
    fc.constantFrom("KEY", "A LONGER KEY"),
    value,
    fc.constantFrom("", "it's / a & note"),
  );
  const property = fc.asyncProperty(card, async (given) => {
    let isCut = false;
    const fits = new FitsFile([{ header: [given, ["AFTER", 1]] }]);
    const { header } = (await reopen(fits, { onWarning: () => (isCut = true) })).hdus[0];
    expect(header.cards.slice(3).map(({ keyword, value, comment }) => [keyword, value, comment])).toEqual([
      given.with(2, isCut ? given[2].slice(0, header.cards[3].comment.length) : given[2]),
      ["AFTER", 1, ""],
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test("refuses a change to its list of cards, which would be lost", () => {
  expect(() => new Header({ A: 1 }).cards.pop()).toThrow(TypeError);
});

test("a value that fits one record stays whole there, and its comment is cut", async () => {
  const header = { EXTNAME: ["SCI", "c".repeat(70)], OBJECT: "o".repeat(69), NOTE: "n".repeat(69) };
  const { bytes, codes } = await written(new FitsFile([{ header }]));
  expect(bytes.toString("latin1", 240, 320)).toBe(`EXTNAME = 'SCI' / ${"c".repeat(62)}`);
  expect(codes).toEqual(["fits-comment-cut", "fits-long-value"]);
});

test("a card that was read keeps its Latin-1 through an edit, but takes no new", async () => {
  const { fits } = await openWithWarnings(rawHdu([...PRIMARY_CARDS, "TEMP    = -10.0 / in \xb0C"]));
  fits.hdu(0).header.set("TEMP", -20.5);
  const { bytes, codes } = await written(fits);
  expect([bytes.toString("latin1", 240, 320).replace(/ +/g, " "), codes]).toEqual([
    "TEMP = -20.5 / in \xb0C ",
    ["fits-non-ascii"],
  ]);
  fits.hdu(0).header.set("TEMP", "é");
  await expect(fits.toBytes()).rejects.toThrow("U+00E9");
});

test("a list is the lines of commentary, and for another keyword a value and its comment", () => {
  expect(new Header({ HISTORY: ["a", "b", "c"] }).getAll("HISTORY")).toEqual(["a", "b", "c"]);
  expect(() => new Header({ FILTER: ["g", "r", "i"] })).toThrow("FILTER takes a value or [value, comment]");
});
