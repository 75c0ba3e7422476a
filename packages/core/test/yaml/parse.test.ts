import { expect, test } from "vitest";
import { DEFAULT_LIMITS as limits } from "../../src/base/limits.ts";
import { decodeText } from "../../src/yaml/decode.ts";
import { locateLines, parseYaml } from "../../src/yaml/parse.ts";

const place = { file: "a.asdf", firstLine: 3 };
const parse = async (text, options) => (await parseYaml(text, { limits, ...place, ...options })).root;

test.each([
  "%YAML 1.1\n---\na: [1, b c]\n...\n",
  "a: [1, b c]",
  "\ufeff# comment\r\n---\r\na:\r\n- 1\r\n- b\r\n  c\r\n...\r\n\r\n",
  '{"a":[1,"b c"]}',
  '{\n\t"a": [\n\t\t1,\n\t\t"b c"\n\t]\n}\n',
  "a: [1,\n'b\nc'\n]\n",
])("reads %j", async (text) => {
  expect(await parse(text)).toEqual({ a: [1, "b c"] });
});

test("a plain scalar is not judged by what comes before a tab", async () => {
  expect(await parse("a: 2001-13-01\tb\n")).toEqual({ a: "2001-13-01\tb" });
});

test("an empty document is null", async () => {
  for (const text of ["", "# nothing\n", "%YAML 1.1\n---\n...\n"]) expect(await parse(text)).toBeNull();
});

test("Unicode's line breaks are breaks, as PyYAML writes them", async () => {
  const text = "a: 'x\u2028  y'\nb: 'x\x85  y'\nc: |\n  x\u2029  y\n";
  expect(await parse(text)).toEqual({ a: "x\u2028y", b: "x y", c: "x\u2029y\n" });
});

test.each([
  ["a: 1\nb: [1, 2\nc: {d: 1}\n", "yaml-syntax", 5, /invalid YAML/],
  ["a: 1\nb: 'open\n", "yaml-syntax", 4, /quote/],
  ["a: 1\n b: 2\n", "yaml-syntax", 3, /invalid YAML/],
  ["a: 1\nb:\u00a02\nc: 3\n", "yaml-syntax", 4, /no-break space/],
  ["a:\n\tb: 1\n", "yaml-tab-indentation", 4, /tab/],
  ["a:\n  b: 1\n\tc: 1\n", "yaml-tab-indentation", 5, /tab/],
  ["a:\n  - 1\n  \t- 2\n  b\n", "yaml-tab-indentation", 5, /tab/],
  ["a: 1\r\nb: *missing\r\n", "undefined-alias", 4, /\*missing/],
  ["a: 1\nb: \0\n", "yaml-control-character", 4, /U\+0000/],
  ["a: 1\n---\nb: 2\n", "yaml-syntax", 4, /second document/],
  ["a: !x!y 1\n", "yaml-syntax", 3, /!x!y/],
  ["a: !x%ff 1\n", "yaml-syntax", 3, /percent/],
  ["? 'a' b\n", "yaml-syntax", 3, /belongs to no key/],
  ["a: !café 1\n", "yaml-syntax", 3, /percent/],
  ["%TG ! tag:a/\n--- !x {}\n", "yaml-syntax", 3, /directive/],
  ["a: [?b]\n", "yaml-syntax", 3, /1\.1 and 1\.2/],
  ["a: [!t, b]\n", "yaml-syntax", 3, /comma/],
  ["a:\n  !t : 1\n", "yaml-syntax", 4, /empty key/],
  ["a: |1\n   \n", "yaml-syntax", 3, /spaces/],
])("explains %j", async (text, code, line, message) => {
  const expected = {
    name: "FormatError",
    code,
    file: "a.asdf",
    line,
    message: expect.stringMatching(message),
  };
  await expect(parse(text)).rejects.toMatchObject(expected);
});

test("warns once of each kind, even when the text is read twice", async () => {
  const text = "a: 1\nb: [9223372036854775808, -9223372036854775807]\nc: {1.5: x}\nd: {~: x}\ne:\tx\n";
  const warningsWith = async (strictKeys) => {
    const warnings = [];
    await parse(text, { strictKeys, onWarning: ({ code, line }) => warnings.push(`${code} ${line}`) });
    return warnings;
  };
  expect(await warningsWith(true)).toEqual(["large-integer-literal 4", "invalid-key 5"]);
  expect(await warningsWith(false)).toEqual(["large-integer-literal 4"]);
});

test.each([
  ["fast", ""],
  ["complete", "tab:\tx\n"],
])("locates paths with the %s reader", async (_, ending) => {
  const text = `%YAML 1.1\n--- !x\na: &a\n  b: [1,\n    2]\nc: *a\nd:\n  <<: *a\n  1: x\ne: !!omap\n- f: 1\n${ending}`;
  const paths = [
    [],
    ["a"],
    ["a", "b", 1],
    ["c"],
    ["c", "b"],
    ["d", "b", "1"],
    ["d", 1],
    ["d", "no", 3],
    ["e", "f"],
  ];
  expect(await locateLines(text, paths)).toEqual([2, 3, 5, 6, 4, 5, 9, 7, 11]);
});

test("text that cannot be read has no lines", async () => {
  expect(await locateLines("a: [", [["a"]])).toEqual([undefined]);
});

test("decodes UTF-8 and UTF-16 with a mark", () => {
  const utf16 = Buffer.from("\ufeffa: é🔭", "utf16le");
  for (const bytes of [
    Buffer.from("a: é🔭"),
    Buffer.from("\ufeffa: é🔭"),
    utf16,
    Buffer.from(utf16).swap16(),
  ]) {
    expect(decodeText(bytes, {})).toBe("a: é🔭");
  }
});

test.each([
  [
    Buffer.concat([Buffer.from("a: é\ufffd\n"), Buffer.from("b: é\n", "latin1")]),
    /line 4: .*0xE9.*code page/,
  ],
  [Buffer.from("a: é").subarray(0, -1), /line 3: .*0xC3/],
  [Buffer.from("a: 1", "utf16le"), /line 3: .*UTF-16 with no byte-order mark/],
  [Buffer.from("\ufeffa\n\ud800b", "utf16le"), /line 4: .*not valid UTF-16/],
  [Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0), /UTF-32/],
])("names the line and cause of a bad encoding (%#)", (bytes, message) => {
  expect(() => decodeText(bytes, { file: "a.asdf", line: 3 })).toThrow(message);
});
