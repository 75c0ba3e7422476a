import { describe, expect, test } from "vitest";
import { loadCompiler } from "../../src/schema/compiled-schema.ts";
import { pythonRegex } from "../../src/schema/python-regex.ts";
import { resolveSchemaUri } from "../../src/schema/schema-document.ts";
import { problemsUnder } from "./support.ts";

// Small trees would be interpreted otherwise. agreement.test.ts holds the interpreter to the compiled code.
await loadCompiler();

// A schema, values that pass, and values that fail.
const cases = [
  ["type: integer", ["1", "-0", "9223372036854775807"], ["1.0", "-0.0", ".inf", ".nan", "true", "'1'"]],
  ["type: number", ["1", "1.0", ".nan", "9223372036854775807"], ["true", "null", "!x!unknown 1"]],
  ["type: string", ["a", "!x!unknown 12"], ["2001-01-02T03:04:05", "!!binary AAAA"]],
  ["{type: string, format: date-time}", ["2001-01-02T03:04:05", "soon"], ["2001-01-02", "1"]],
  [
    "type: object",
    ["{}", "{1: a}", "!!set {a}", "!!omap [a: 1]"],
    ["[]", "2001-01-02", "!x!unknown a", "!!binary AAAA"],
  ],
  ["type: [array, 'null']", ["[]", "~"], ["{}", "!!binary AAAA"]],
  ["type: strin", [], ["a"]],
  ["minimum: 0", ["0", ".nan", "a"], ["-1", "-.inf", "-9223372036854775806"]],
  ["{maximum: 1, exclusiveMaximum: true}", ["0.5", ".nan"], ["1", "1.0"]],
  ["maximum: 9223372036854775806", ["9223372036854775806"], ["9223372036854775807"]],
  ["multipleOf: 2", ["4", "4.0", "9007199254740994"], ["3", "9007199254740993", ".nan"]],
  ["multipleOf: 0.5", ["1.5"], ["1.25", ".inf"]],
  ["{minLength: 2, maxLength: 2}", ['"\\U0001F600\\U0001F600"', "[]"], ['"\\U0001F600"', "!x!unknown abc"]],
  ["enum: [1, a, [1, {b: 2}]]", ["1.0", "!x!unknown a", "[1.0, {b: 2}]"], ["true", "'1'", "[1, {b: 3}]"]],
  ["enum: [9007199254740993]", ["9007199254740993"], ["9007199254740992"]],
  [
    "uniqueItems: true",
    ["[1, true, '1']", "[{1: a}, {'1': a}]", "&a [*a, []]"],
    [
      "[1, 1.0]",
      "[{a: 1, b: 2}, {b: 2, a: 1}]",
      "[2001-01-02, 2001-01-02]",
      "[a, !x!unknown a]",
      "&a [*a, *a]",
    ],
  ],
  ["required: [constructor]", ["{constructor: 1}", "[]"], ["{}", "{1: 2}"]],
  ["required: ['']", ["{'': 1}"], ["{}"]],
  ["properties: {toString: {type: string}}", ["{}"], ["{toString: 1}"]],
  ["properties: {__proto__: {type: string}}", ["{}", "{__proto__: a}"], ["{__proto__: 1}"]],
  ["additionalProperties: {type: integer}", ["{1: 1, '1': 2}"], ["{1: 1.0, '1': 2}", "{1: 1, '1': 2.0}"]],
  ["{patternProperties: {'^a\\-': {}}, additionalProperties: false}", ["{a-b: 1}"], ["{b: 1}"]],
  ["maxProperties: 1", ["!!set {a}"], ["!!set {a, b}", "{1: a, '1': b}"]],
  ["dependencies: {a: [b], c: {required: [d]}}", ["{a: 1, b: 1}", "{d: 1}"], ["{a: 1}", "{c: 1}"]],
  ["{items: [{type: string}], additionalItems: false}", ["[]", "[a]"], ["[1]", "[a, b]"]],
  ["{items: [], additionalItems: {type: string}}", ["[a]"], ["[1]"]],
  ["oneOf: [{type: integer}, {minimum: 2}]", ["1", "2.5"], ["2", "1.5"]],
  ["not: {type: object}", ["1", "{$ref: '#/a'}"], ["{}"]],
  [
    "tag: 'asdf://example.org/tags/unknown-1.*'",
    ["!x!unknown-1.2 {}"],
    ["!x!unknown-2.0 {}", "!x!unknown-1./a {}", "{}"],
  ],
  ["tag: 'asdf://**'", ["!x!unknown a"], ["a"]],
  ["tag: 'tag:yaml.org,2002:float'", ["1.0"], ["1"]],
  ["{type: integer, tag: a}", ["{$ref: other.asdf}"], ["{ref: other.asdf}"]],
  [
    "{$ref: '#/properties/x/definitions/a', minimum: 1, definitions: {a: {type: integer}}}",
    ["1"],
    ["0", "1.5"],
  ],
  [
    "{const: 1, nullable: true, if: {}, $async: true, format: email, contains: {type: string}}",
    ["2", "[1]"],
    [],
  ],
];

describe.each(cases)("%s", (schema, passing, failing) => {
  test.each(passing)("passes %s", async (value) => expect(await problemsUnder(schema, value)).toEqual([]));
  test.each(failing)("fails %s", async (value) => expect(await problemsUnder(schema, value)).not.toEqual([]));
});

test.each([
  ["b", "abc", "ac"],
  ["^a$", "a\n", "a\n\n"],
  ["\\Aa\\Z", "a", "a\n"],
  ["^(?P<x>.)(?P=x)$", "\r\r", "ab"],
  ["(?i)^abc", "ABC", "xabc"],
  ["(?x) ^a [ ] b  # why\n $", "a b", "ab"],
  ["(?s)^a.b", "a\nb", "ab"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  ["^a{,2}$", "aa", "aaa"],
  ["^{a}]\\_\\-$", "{a}]_-", "a"],
  ["^[]\\w-]+$", "]é-_", "."],
  ["^[\\d-x]+$", "٣-x", "a"],
  ["^.$", "😀", "ab"],
  ["(?a)^\\w$", "e", "é"],
  ["\\bé\\b(?#note)", "a é", "aé"],
])("the pattern %j means what it does in Python", (pattern, matching, other) => {
  expect([pythonRegex(pattern).test(matching), pythonRegex(pattern).test(other)]).toEqual([true, false]);
});

test("a pattern that cannot be compiled is named", () => {
  expect(() => pythonRegex("[a")).toThrow(/the pattern "\[a" is not valid/);
});

test.each([
  ["asdf://a.org/s/b-1.0.0", "c-1.0.0#/definitions/d", "asdf://a.org/s/c-1.0.0#/definitions/d"],
  ["http://a.org/s/t/b", "../u/./c", "http://a.org/s/u/c"],
  ["http://a.org/s/b", "/c", "http://a.org/c"],
  ["tag:a.org:s/b", "c", "tag:a.org:s/c"],
  ["http://a.org/b#", "#", "http://a.org/b"],
  ["b.yaml", "../c.yaml", "../c.yaml"],
])("under %s, %s is %s", (base, reference, expected) =>
  expect(resolveSchemaUri(base, reference)).toBe(expected),
);

test.each([
  [String.raw`^[^\W\d_]+$`, ["Pachón"], ["a1", "a_", "a b"]],
  [String.raw`^[\W_]$`, ["_", " "], ["ó", "1"]],
  [String.raw`^[^\S\n]$`, ["\x1c", "\x85"], ["\n", "\ufeff", "a"]],
  [String.raw`^[\w-]+$`, ["é-1"], ["+"]],
  [String.raw`^[\D\-a]$`, ["-", "é"], ["٣"]],
  [String.raw`^[\x41-\x43\]^]$`, ["B", "]", "^"], ["-"]],
  [String.raw`(?a)^[^\W\d]\s$`, ["a "], ["ó ", "a\xa0"]],
])("the class in %s has Python's members", (pattern, members, others) => {
  expect([...members, ...others].filter((text) => pythonRegex(pattern).test(text))).toEqual(members);
});
