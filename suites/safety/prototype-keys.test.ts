import { dumps, FitsFile, loads, open, openFits } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { Exercise } from "./exercise.ts";
import { asdf, fitsTable } from "./raw-files.ts";
import { failsWith } from "./support.ts";

const ARRAY = "!core/ndarray-1.1.0";
const EVIL = "{polluted: 1, prototype: {polluted: 1}}";

/** The key in every place where a file chooses a name. */
const everywhere = (key) =>
  asdf(`${key}: ${EVIL}
merged: {<<: {${key}: ${EVIL}}}
anchored: [&${key} 1, *${key}]
linked: {${key}: {$ref: "#/${key}"}}
tagged: !<${key}> {${key}: ${EVIL}}
records: ${ARRAY} {data: [[7]], shape: [1], datatype: [{name: ${key}, datatype: int8}], ${key}: ${EVIL}}
unit: !unit/defunit-1.0.0 {name: ${key.replaceAll("_", "")}, unit: m, ${key}: ${EVIL}}
quantity: !unit/quantity-1.3.0 {value: 1, unit: ${key}, ${key}: ${EVIL}}
time: !time/time-1.4.0 {value: J2000.0, ${key}: ${EVIL}}
fits: !fits/fits-1.0.0 [{header: [[${key.slice(0, 8)}, 1]]}]
table: !core/table-1.0.0
  columns: [!core/column-1.0.0 {name: ${key}, data: ${ARRAY} {data: [7], datatype: int8}, meta: {${key}: ${EVIL}}}]
  meta: {${key}: ${EVIL}}`);

const own = (object, key) => Object.getOwnPropertyDescriptor(object, key)?.value;
const builtIns = () =>
  [Object, Array, Function, Map].flatMap((type) => [type, type.prototype].map(Reflect.ownKeys));
const options = { onWarning() {} };

describe.each(["__proto__", "constructor", "prototype", "toString", "hasOwnProperty", "then"])(
  "%s",
  (key) => {
    test.each([{}, { raw: true }, { lazyTree: true }, { fillDefaults: true }])(
      "pollutes nothing: %j",
      async (read) => {
        const before = builtIns();
        const plan = { read, writes: [{}, { storage: "inline" }] };
        expect((await new Exercise(plan).run("asdf", everywhere(key))).errors).toEqual([]);
        expect(builtIns()).toEqual(before);
      },
    );

    test("is an ordinary key, through references, a copy and a rewrite", async () => {
      const file = await open(everywhere(key), options);
      await file.resolveReferences();
      const tree = await loads(await file.copy().toBytes(), options);
      for (const map of [tree, tree.merged, tree.linked, tree.tagged, tree.table.meta]) {
        expect([own(map, key).polluted, map.polluted]).toEqual([1, undefined]);
      }
      for (const [row] of [await tree.records.toList(), await tree.table.toRows()])
        expect(own(row, key)).toBe(7);
    });

    test("is not found by a reference where the file does not have it", async () => {
      const file = await open(asdf(`a: {}\nb: {$ref: "#/a/${key}"}`));
      await failsWith(file.resolveReferences(), "broken-reference");
    });

    test("is an ordinary name of a FITS column", async () => {
      const fits = await openFits(fitsTable(1, 1, { TFIELDS: 1, TTYPE1: key, TFORM1: "B" }, Buffer.of(7)));
      const tree = await loads(await dumps({ fits: new FitsFile(fits.hdus) }));
      expect(own((await tree.fits.hdus[1].data.toRows())[0], key)).toBe(7);
    });
  },
);
