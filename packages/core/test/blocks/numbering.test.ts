import { expect, test } from "vitest";
import { isBlockReference } from "../../src/write/block-plan.ts";
import { block, bytesOf, file, planOf, readAll, storeOf, streamedBlock, write } from "./support.ts";

/**
 * Rewrites a file whose blocks hold the letters of `old`; `_` is an empty block and `S` a streamed one. In `add`,
 * a number is a claimed block and a letter is new. Gives the new letters, and the sources of what was added.
 */
async function rewrite(old, { drop = [], add = [], hints = [] }) {
  const blocks = [...old].map((letter) =>
    letter === "S" ? streamedBlock(letter) : block(letter.replace("_", "")),
  );
  const store = await storeOf(file(...blocks));
  for (const number of drop) store.claim(number);
  const plan = planOf();
  const references = add.map((item) => {
    const isOld = typeof item === "number";
    const storage = (isOld ? old.at(item) : item) === "S" ? "streamed" : "internal";
    return plan.add(isOld ? store.claim(item) : bytesOf(item), { storage });
  });
  plan.keepUnclaimed(store, hints);
  const letters = (await readAll(await write(plan))).map((letter) => letter || "_").join("");
  return [letters, references.map((reference) => plan.sourceOf(reference))];
}

test.each([
  ["unclaimed blocks stay", "abc", { add: ["x"] }, "abcx", [3]],
  ["claimed blocks keep their numbers", "abc", { add: ["x", 2, 0, 1] }, "abcx", [3, 2, 0, 1]],
  ["dropped blocks leave no hole at the end", "abc", { drop: [0], add: [1, 2] }, "cb", [1, 0]],
  ["new blocks fill holes", "abc", { drop: [0, 1], add: ["x"] }, "x_c", [0]],
  ["empty blocks are free", "_b_", { add: ["x"] }, "xb", [0]],
  ["unless they are hinted", "_b", { add: ["x"], hints: [0] }, "_bx", [2]],
  ["a hinted block stays although claimed", "ab", { drop: [0, 1], add: ["x"], hints: [0, 99] }, "ax", [1]],
  ["a hinted block that is added is written once", "ab", { drop: [0], add: [1], hints: [1] }, "_b", [1]],
  ["two numbers for one block share it", "ab", { add: [1, -1] }, "ab", [1, 1]],
  ["a negative hint keeps its distance from the end", "abc", { add: ["x", 2], hints: [-2] }, "axbc", [1, 3]],
  ["a block hinted from both ends is in both places", "ab", { add: ["x"], hints: [1, -1] }, "abxb", [2]],
  ["an unclaimed stream stays last", "aS", { add: ["x"] }, "axS", [1]],
  ["a claimed stream stays last", "aS", { add: [-1, "x"], hints: [-1] }, "axS", [-1, 1]],
  ["a new stream goes last", "a", { add: ["S", "x"] }, "axS", [-1, 1]],
])("%s", async (_, old, changes, letters, sources) => {
  expect(await rewrite(old, changes)).toEqual([letters, sources]);
});

test("what cannot be numbered is refused", async () => {
  await expect(rewrite("S", { add: ["S"] })).rejects.toThrow("only one streamed block");
  await expect(rewrite("a", { add: ["S"], hints: [-1] })).rejects.toThrow("must be block -1");
  const plan = planOf();
  for (const letter of "ab") plan.keepUnclaimed(await storeOf(file(block(letter))), []);
  await expect(plan.arrange()).rejects.toMatchObject({ code: "block-conflict" });
});

test("a rewrite fails rather than drop blocks behind damage", async () => {
  const plan = planOf();
  plan.keepUnclaimed(await storeOf(file(block("a"), block("b", { headerSize: 0 }))), []);
  await expect(plan.arrange()).rejects.toMatchObject({ code: "bad-block-header", block: 1 });
});

test("the same content with the same options is one block", () => {
  const plan = planOf();
  const bytes = bytesOf("abc");
  const reference = plan.add(bytes, { compressionOptions: { level: 1 } });
  expect(plan.add(bytes.subarray(), { storage: "internal", compressionOptions: { level: 1 } })).toBe(
    reference,
  );
  expect(plan.add(bytes, { compressionOptions: { level: 2 } })).not.toBe(reference);
  expect(plan.add(bytes.subarray(1), { compressionOptions: { level: 1 } })).not.toBe(reference);
  expect([reference, {}, null].map(isBlockReference)).toEqual([true, false, false]);
  expect(() => plan.add("abc")).toThrow("must be a Uint8Array");
});
