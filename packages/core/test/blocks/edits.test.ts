import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockEdits } from "../../src/blocks/edits.ts";

const SIZE = 100_000;
const edit = fc
  .record({
    offset: fc.nat(SIZE - 1),
    run: fc.constantFrom(1, 4, 100, 40_000),
    gap: fc.constantFrom(0, 3, 5000),
    count: fc.integer({ min: 1, max: 20_000 }),
    seed: fc.nat(),
  })
  .map(({ offset, run, gap, count, seed }) => {
    const fitting = Math.max(Math.floor((SIZE - offset + gap) / (run + gap)), 0);
    const bytes = new Uint8Array(run * Math.min(count, fitting)).map((_, at) => 1 + ((seed + at) % 255));
    return { offset, bytes, run, stride: run + gap };
  });

test("every version of a set of edits equals a plain model, also after others branch from it", async () => {
  const property = fc.asyncProperty(
    fc.array(fc.tuple(edit, fc.nat(1)), { maxLength: 12 }),
    fc.nat(SIZE),
    async (list, cut) => {
      const versions = [{ edits: new BlockEdits(), model: new Uint8Array(SIZE) }];
      for (const [one, back] of list) {
        const parent = versions.at(-1 - back) ?? versions[0];
        const model = parent.model.slice();
        for (let at = 0; at < one.bytes.length; at++)
          model[one.offset + Math.floor(at / one.run) * one.stride + (at % one.run)] = one.bytes[at];
        versions.push({ edits: parent.edits.with([one]), model });
      }
      for (const { edits, model } of versions) {
        expect(Buffer.compare(edits.apply(new Uint8Array(SIZE - cut), cut), model.subarray(cut))).toBe(0);
        expect(edits.touches(cut, 50)).toBe(model.subarray(cut, cut + 50).some(Boolean));
        expect(edits.end).toBe(model.findLastIndex(Boolean) + 1);
      }
      const { edits } = versions.at(-1);
      const undo = await edits.inverse(async (_, length) => new Uint8Array(length));
      expect(edits.with(undo).apply(new Uint8Array(SIZE), 0).some(Boolean)).toBe(false);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("an edit far into a huge block costs one page", () => {
  const edits = new BlockEdits().with([5, 2 ** 45].map((offset) => ({ offset, bytes: Uint8Array.of(9) })));
  expect([...edits.ranges(0)]).toEqual([
    [5, 6],
    [2 ** 45, 2 ** 45 + 1],
  ]);
  expect(edits.apply(new Uint8Array(2), 2 ** 45 - 1)).toEqual(Uint8Array.of(0, 9));
});
