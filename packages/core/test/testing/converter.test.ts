import { getTag, loads } from "@asdf-ts/core";
import { checkConverter, checkSchemaExamples, formatTag, roundTrip, yamlToAsdf } from "@asdf-ts/core/testing";
import { describe, expect, test } from "vitest";
import { extensionOf, Payload, Point, payloads, pointConverter, shapes, TAGS } from "../support/shapes.ts";

const SCHEMA = "asdf://example.org/shapes/schemas/point-1.0.0";
const withSchema = (schema, changes = {}) =>
  extensionOf([], [{ ...pointConverter, ...changes }], {
    tags: [{ tagUri: `${TAGS}point-1.0.0`, schemaUris: SCHEMA }],
    resources: schema ? { [SCHEMA]: { id: SCHEMA, ...schema } } : {},
  });
const changed = (changes) => withSchema({}, changes);

test("a value makes a round trip, and a warning fails it", async () => {
  expect(await roundTrip(new Point(1, 2), { extensions: shapes })).toStrictEqual(new Point(1, 2));
  await expect(roundTrip(new Point(1, 2), { extensions: withSchema(null) })).rejects.toThrow(SCHEMA);
});

test("YAML is wrapped as a file of any standard", async () => {
  const bytes = yamlToAsdf("p: !s!point-1.0.0 {x: 1, y: 2}\n", { tagHandles: { "!s!": TAGS } });
  expect((await loads(bytes, { extensions: shapes })).p).toStrictEqual(new Point(1, 2));
  expect(getTag(await loads(yamlToAsdf("", { version: "1.0.0" })))).toBe(
    "tag:stsci.edu:asdf/core/asdf-1.0.0",
  );
});

test("tags are formatted", () => {
  expect(formatTag("example.org", "custom", "1.2.0", "a/b")).toBe("tag:example.org:custom/a/b-1.2.0");
  expect(formatTag("example.org", "custom", null, "b")).toBe("tag:example.org:custom/b");
});

describe("checkConverter", () => {
  test("passes sound converters, with cycles and blocks too", async () => {
    const loop = new Point(1, null);
    loop.y = loop;
    await checkConverter(withSchema({ required: ["x"] }), [new Point(-0, NaN), loop]);
    const equals = async (sample, copy) => String(await copy.content.read()) === String(sample.content);
    await checkConverter(() => payloads, [new Payload(Uint8Array.of(1, 2))], { equals });
  });

  test("finishes on objects that are linked in many cycles", async () => {
    const points = Array.from({ length: 40 }, (_, index) => new Point(index, []));
    for (const point of points) point.y.push(...points);
    await checkConverter(shapes, [points[0]]);
  });

  test("tries each version of the tag that a rewrite would keep", async () => {
    const toTree = ({ x, y }, tag) => (tag.endsWith("1.0.0") ? { x } : { x, y });
    const versions = (more) =>
      extensionOf(["point-2.0.0", "point-1.0.0"], [{ ...pointConverter, toTree, ...more }]);
    await expect(checkConverter(versions(), [new Point(1, 2)])).rejects.toThrow(
      /point-1\.0\.0.*value\.y was 2/,
    );
    await checkConverter(versions({ selectTag: () => `${TAGS}point-2.0.0` }), [new Point(1, 2)]);
  });

  let writes = 0;
  test.each([
    ["swaps fields", changed({ fromTree: ({ x, y }) => new Point(y, x) }), "value.x was 1.5, and is now 2"],
    ["drops a field", changed({ toTree: ({ x }) => ({ x }) }), "value.y was 2, and is now undefined"],
    [
      "loses the class",
      changed({ fromTree: (node) => ({ ...node }) }),
      "was Point, and is now a plain object",
    ],
    ["changes its input", changed({ toTree: (p) => ({ x: p.x++, y: p.y }) }), "writing changed it: value.x"],
    ["is unsteady", changed({ toTree: (p) => ({ ...p, n: writes++ }) }), "written differently"],
    ["gives a number", changed({ toTree: () => 1 }), "writing: at value: toTree gave number"],
    ["returns nothing", changed({ fromTree: () => {} }), "fromTree returned nothing"],
    ["names no class", changed({ types: [] }), "no converter of the plugin writes it"],
    ["misspells its tag", changed({ tags: [`${TAGS}pont-*`] }), "matches no tag"],
    ["selects a strange tag", changed({ selectTag: () => `${TAGS}other-1.0.0` }), "other-1.0.0"],
    ["claims everything", changed({ canConvert: () => true }), "claims plain maps"],
    ["throws in canConvert", changed({ canConvert: (value) => "x" in value }), "converters[0]"],
    ["breaks its schema", withSchema({ required: ["z"] }), 'expected the key "z"'],
    ["lacks its schema", withSchema(null), "provides the schema"],
    ["has a malformed schema", withSchema({ required: true }), "required"],
  ])("catches one that %s", async (_fault, extension, message) => {
    const error = await checkConverter(extension, [new Point(1.5, 2)]).catch((thrown) => thrown);
    expect(error.constructor).toBe(Error);
    expect(error.message).toContain(message);
  });

  test("sees private fields through getters, and asks for `equals` where there are none", async () => {
    const links = (toTree) =>
      extensionOf(
        ["link-1.0.0"],
        [{ tags: ["**"], types: [URL], toTree, fromTree: (text) => new URL(text) }],
      );
    const link = new URL("https://example.org/a#b");
    await checkConverter(links(String), [link]);
    await expect(
      checkConverter(
        links((url) => url.origin),
        [link],
      ),
    ).rejects.toThrow("value.href was");

    class Secret {}
    const secrets = changed({ types: [Secret], toTree: () => ({}), fromTree: () => new Secret() });
    await expect(checkConverter(secrets, [new Secret()])).rejects.toThrow("give the option `equals`");
    await expect(checkConverter(secrets, [new Secret()], { equals: () => false })).rejects.toThrow("changed");
    await expect(checkConverter(secrets, [])).rejects.toThrow("needs a list of sample");
  });
});

describe("checkSchemaExamples", () => {
  const tagged = `!<${TAGS}point-1.0.0>`;
  const run = (examples, changes) =>
    checkSchemaExamples(SCHEMA, { extensions: withSchema({ required: ["x"], examples }, changes) });

  test("counts the examples, and reads each under its standard", async () => {
    const versions = [];
    const fromTree = (_node, _tag, ctx) => versions.push(ctx.version);
    const examples = [
      ["Block style", `${tagged}\nx: 1\ny: 2\n`],
      ["Older", "asdf-standard-1.5.0", `${tagged} {x: 1}`],
    ];
    expect(await run(examples, { fromTree })).toBe(2);
    expect(versions).toEqual(["1.6.0", "1.5.0"]);
    expect(await run([])).toBe(0);
  });

  test("an example may name a block, but its converter may not fail otherwise", async () => {
    const examples = [["In a block", `${tagged} {x: 0}`]];
    expect(await run(examples, { fromTree: ({ x }, _tag, ctx) => ctx.getBlock(x).read() })).toBe(1);
    await expect(run(examples, { fromTree: ({ y }) => y.z })).rejects.toThrow("the converter for");
  });

  test.each([
    [`${tagged} {y: 1}`, 'expected the key "x"'],
    ["{y: 1}", 'expected the key "x"'],
    [`!<${TAGS}pont-1.0.0> {x: 1}`, "no extension knows"],
  ])("refuses %s", async (yaml, message) => {
    await expect(run([["Bad", yaml]])).rejects.toThrow(new RegExp(`^examples\\[0\\] of .*${message}`));
  });
});
