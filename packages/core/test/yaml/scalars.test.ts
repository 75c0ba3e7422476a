import { describe, expect, test } from "vitest";
import { getNotes } from "../../src/tree/notes.ts";
import { isBinary, isFloat } from "../../src/tree/scalars.ts";
import { TaggedString } from "../../src/tree/tags.ts";
import { read } from "./support.ts";

describe.each(["fast", "complete"])("the %s reader", (reader) => {
  const parent = (text) => read(reader, `key: ${text}\n`).root;
  const value = (text) => parent(text).key;

  test.each([
    ["", null],
    ["~", null],
    ["NULL", null],
    ["yes", true],
    ["On", true],
    ["OFF", false],
    ["010", 8],
    ["-0", 0],
    ["+12", 12],
    ["0x1F", 31],
    ["-0b11", -3],
    ["1_000", 1000],
    ["12:30:45", 45045],
    ["9007199254740991", 2 ** 53 - 1],
    ["9007199254740992", 2n ** 53n],
    ["-9223372036854775806", -(2n ** 63n - 2n)],
    ["1.0e+3", 1000],
    ["1.", 1],
    [".5", 0.5],
    ["-0.0", -0],
    ["190:20:30.15", 685230.15],
    ["-.inf", -Infinity],
    [".NaN", NaN],
    ["! '12'", 12],
    ["! text", "text"],
    ["!!str 12", "12"],
    ["!!int '0o17'", 15],
    ["!!float 1e3", 1000],
    ["!!bool tRue", true],
    ["!!null nothing", null],
    ["'it''s'", "it's"],
    ['"\\x41\\u00e9\\U0001F52D\\N\\/"', "Aé🔭\x85/"],
    ['"a \\\n\n  b\n  c\n\n  d"', "a \nb c\nd"],
    ["a\n  b\n\n  c # comment", "a b\nc"],
    ["|+\n  a\n   b\n", "a\n b\n\n"],
    [">-\n  a\n  b\n\n  c\n   d", "a b\nc\n d"],
  ])("reads %j as %s", (text, expected) => {
    expect(value(text)).toBe(expected);
  });

  test.each("y n tRue nULL 08 0o10 09:30 1e3 1e+3 1.0e3 -.5 nan e3 1.2.3 2001-1-2 = <<".split(" "))(
    "keeps %s as text",
    (text) => expect(value(text)).toBe(text),
  );

  test("tells whole floats from integers", () => {
    const texts = ["1.0", "1.", "1.0e+3", "!!float 1", "0:1.0", "1", "0x1", "!!int 1"];
    expect(texts.filter((text) => isFloat(parent(text), "key"))).toEqual(texts.slice(0, 5));
  });

  test.each([
    ["2001-01-02", "2001-01-02T00:00:00.000Z"],
    ["0001-01-02 3:04:05", "0001-01-02T03:04:05.000Z"],
    ["2000-02-29t23:59:59.999999Z", "2000-02-29T23:59:59.999Z"],
    ["2001-01-02 03:04:05.1 -5:30", "2001-01-02T08:34:05.100Z"],
  ])("reads the timestamp %s and keeps its text", (text, iso) => {
    for (const date of [value(text), value(`! '${text}'`), value(`!!timestamp "${text}"`)]) {
      expect(date.toISOString()).toBe(iso);
      expect(getNotes(date).timestamp).toEqual({ text, time: Date.parse(iso) });
    }
  });

  test.each([
    ["2016-12-31T23:59:60", "bad-timestamp"],
    ["2001-13-01", "bad-timestamp"],
    ["2001-02-29", "bad-timestamp"],
    ["2001-01-00", "bad-timestamp"],
    ["2001-01-01 24:00:00", "bad-timestamp"],
    ["2001-01-01 00:00:00+24", "bad-timestamp"],
    ["0x_", "bad-int"],
    ["!!int 1.5", "bad-int"],
    ["!!float ''", "bad-float"],
    ["!!bool y", "bad-bool"],
    ["!!binary '*'", "bad-binary"],
    ["!!seq a", "yaml-wrong-type"],
    ["!!str [a]", "yaml-wrong-type"],
    ["!!seq {a: 1}", "yaml-wrong-type"],
  ])("refuses %s", (text, code) => {
    expect(() => value(text)).toThrow(expect.objectContaining({ name: "FormatError", code, line: 1 }));
  });

  test("reads binary", () => {
    const bytes = value("!!binary |\n  AAEC\n  /w==");
    expect([isBinary(bytes), ...bytes]).toEqual([true, 0, 1, 2, 255]);
  });

  test("a scalar with a custom tag is text", () => {
    expect(value("!x 12")).toEqual(new TaggedString("!x", "12"));
    expect(value("!<tag:a%20b%2541>")).toEqual(new TaggedString("tag:a b%41", ""));
  });
});
