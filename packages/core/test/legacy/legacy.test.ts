import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { AsdfFile, dumps, getTag, loads, tagObject } from "@asdf-ts/core";
import { AsdfExtension, adaptExtension, CustomType, runHook, runModifyingHook } from "@asdf-ts/core/legacy";
import { checkConverter, roundTrip, yamlToAsdf } from "@asdf-ts/core/testing";
import { afterAll, expect, test } from "vitest";
import { listening, Point, textOf } from "../support/shapes.ts";

const TAG = "tag:example.org:custom/";
const IDS = "http://example.org/schemas/custom/";
const folder = mkdtempSync(join(tmpdir(), "asdf-legacy-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "point-1.1.0.yaml"), `id: ${IDS}point-1.1.0\nallOf: [{$ref: pair}]\nmax_x: 10`);
writeFileSync(join(folder, "pair.yaml"), `id: ${IDS}pair\nrequired: [x, y]`);
writeFileSync(join(folder, "point-1.0.0.yaml"), "type: array");

class PointType extends CustomType {
  name = "point";
  organization = "example.org";
  standard = "custom";
  version = "1.1.0";
  supportedVersions = ["1.0.0", "1.1.0"];
  types = [Point];
  validators = {
    *max_x(limit, node) {
      if (node.x > limit) yield `x is above ${limit}`;
    },
  };

  toTree({ x, y }) {
    return { x, y };
  }

  fromTree(node) {
    return this.version === "1.0.0" ? new Point(...node) : new Point(node.x, node.y);
  }

  note(point, file) {
    file.comments.push(`${point.x}`);
  }

  async double({ x, y }) {
    return x === 0 ? undefined : new Point(2 * x, 2 * y);
  }
}

class PointExtension extends AsdfExtension {
  get types() {
    return [PointType];
  }

  tagMapping = [
    ["tag:example.org:", "wrong:{tag}"],
    [TAG, `${IDS}{tag_suffix}`],
  ];
  urlMapping = [
    [IDS, `${pathToFileURL(folder)}/{url_suffix}.yaml`],
    ["http://stsci.edu/", `${folder}/{url_suffix}`],
  ];
}

const legacy = new PointExtension();
const extensions = adaptExtension(legacy);
const fileOf = (yaml) => yamlToAsdf(yaml, { tagHandles: { "!c!": TAG } });
const only = (type) => ({ extensions: adaptExtension({ types: [type] }) });

test("a type keeps the converter's contract, with schemas found through both mappings", async () => {
  await checkConverter(extensions, [new Point(1, 2)]);
  await expect(loads(fileOf("p: !c!point-1.1.0 {x: 1}"), { extensions })).rejects.toThrow('the key "y"');
  await expect(dumps({ p: new Point(11, 0) }, { extensions })).rejects.toThrow("x is above 10");
});

test("a mapping that is a function wins where it applies", async () => {
  const tagMapping = [...legacy.tagMapping, (tag) => (tag.endsWith("1.0.0") ? `${IDS}pair` : null)];
  const urlMapping = [(url) => join(folder, `${url.slice(IDS.length)}.yaml`)];
  const options = { extensions: adaptExtension({ types: [PointType], tagMapping, urlMapping }) };
  await expect(loads(fileOf("p: !c!point-1.0.0 {x: 1}"), options)).rejects.toThrow('the key "y"');
  await expect(dumps({ p: new Point(11, 0) }, options)).rejects.toThrow("x is above 10");
});

test("a supported version is read and written as the current one, and any other is kept as it is", async () => {
  const options = listening({ extensions });
  const tree = await loads(fileOf("old: !c!point-1.0.0 [1, 2]\nnewer: !c!point-2.0.0 {r: 1}"), options);
  expect(tree.old).toStrictEqual(new Point(1, 2));
  expect(options.warnings.map(({ code }) => code)).toEqual(["missing-extension"]);
  expect(await textOf(tree, options)).toMatch(/point-1\.1\.0.*point-2\.0\.0/s);
});

test("the tagged forms choose and see the tag", async () => {
  class AxisType extends PointType {
    name = ["on_x", "on_y"];
    toTreeTagged({ x, y }) {
      return tagObject(this.makeYamlTag(y ? "on_y" : "on_x"), `${x || y}`);
    }
    fromTreeTagged(node) {
      return getTag(node) === this.yamlTag ? new Point(Number(node), 0) : new Point(0, Number(node));
    }
  }
  const points = [new Point(3, 0), new Point(0, 4)];
  expect(await roundTrip(points, only(AxisType))).toStrictEqual(points);
  expect(await textOf({ points }, only(AxisType))).toMatch(/extensions\/legacy.*on_x-1\.1\.0.*on_y-1\.1\.0/s);
});

test("the tagged forms can be extended, and leave the value untagged", async () => {
  class ListType extends PointType {
    toTree = async (point) => point.x;
    fromTree = async (node) => new Point([...node], 0);
    toTreeTagged(point, ctx) {
      return super.toTreeTagged(point, ctx);
    }
  }
  const point = new Point([1], 0);
  expect(await roundTrip(point, { ...only(ListType), lazyTree: true })).toStrictEqual(point);
  expect(getTag(point.x)).toBeUndefined();
});

test("a missing requirement leaves nodes as they are, with a warning", async () => {
  const needing = (...requires) =>
    only(
      class extends PointType {
        requires = requires;
      },
    );
  const file = fileOf("p: !c!point-1.1.0 {x: 1, y: 2}");
  expect(
    (
      await loads(
        file,
        needing("node:os", () => import("node:fs")),
      )
    ).p,
  ).toBeInstanceOf(Point);
  const options = listening(needing("./no-such-module.js"));
  const { p } = await loads(file, options);
  expect([p, getTag(p)]).toStrictEqual([{ x: 1, y: 2 }, `${TAG}point-1.1.0`]);
  expect(options.warnings).toMatchObject([{ code: "missing-requirement", path: ["p"] }]);
});

test("a hook runs once for each custom object, subclasses too", async () => {
  const shared = new Point(1, 0);
  const file = new AsdfFile({ a: shared, b: [shared, new (class extends Point {})(2, 0)], c: { x: 3 } });
  await runHook(file, "note", legacy);
  await runHook(file, "absent", [legacy]);
  expect(file.comments).toEqual(["1", "2"]);
});

test("a modifying hook replaces objects, unless the result is invalid", async () => {
  const shared = new Point(4, 1);
  const file = new AsdfFile({ a: shared, b: [shared], c: new Point(0, 1) }, { extensions });
  const { a, b, c } = await runModifyingHook(file, "double", legacy);
  expect([a, b[0] === a, c]).toEqual([new Point(8, 2), true, new Point(0, 1)]);
  await expect(runModifyingHook(file, "double", legacy)).rejects.toThrow("x is above 10");
  expect(file.tree.a).toBe(a);
  expect((await runModifyingHook(file, "double", legacy, { validate: false })).a.x).toBe(16);
});

test.each([
  [PointExtension, "an instance of AsdfExtension"],
  [{ types: [Point] }, "a subclass of CustomType"],
  [{ types: [class extends CustomType {}] }, "needs a name"],
  [{ types: [PointType], tagMapping: [TAG, IDS] }, "a prefix and a template"],
  [{ types: [PointType], urlMapping: [[IDS, "{tag_suffix}"]] }, "but not {tag_suffix}"],
])("a malformed extension is refused (%#)", (extension, message) => {
  expect(() => adaptExtension(extension)).toThrow(message);
});
