// A stand-in for Windows' rule that nothing is renamed over an open file.
import fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { dump, load, open } from "../../src/index.ts";
import { failsWith, folder } from "./support.ts";

/** `refuses` can make other renames fail too, as another program's lock does. */
async function openedOnWindows(refuses = () => false) {
  const place = folder();
  const path = join(place, "a.asdf");
  await dump({ gain: 1 }, path);
  const file = await open(path);
  const { rename } = fs.promises;
  const mocks = [
    vi.spyOn(process, "platform", "get").mockReturnValue("win32"),
    vi.spyOn(fs.promises, "rename").mockImplementation(async (from, to) => {
      if (fs.existsSync(to) || refuses(from)) throw Object.assign(new Error("in use"), { code: "EPERM" });
      await rename(from, to);
    }),
  ];
  onTestFinished(async () => {
    for (const mock of mocks) mock.mockRestore();
    await file.close();
  });
  return { place, path, file };
}

test("an open file is updated, again and again, and nothing is left beside it", async () => {
  const { place, path, file } = await openedOnWindows();
  for (const gain of [2, 3]) {
    file.tree.gain = gain;
    await file.update();
    expect((await load(path)).gain).toBe(gain);
  }
  expect(fs.readdirSync(place)).toEqual(["a.asdf"]);
});

test.each([
  ["old", (from) => from.endsWith("a.asdf")],
  ["new", (from) => fs.readFileSync(from, "latin1").includes("gain: 2")],
])("if the %s file is locked, the old one stays", async (_which, refuses) => {
  const { place, path, file } = await openedOnWindows(refuses);
  file.tree.gain = 2;
  await failsWith(file.update(), "permission-denied");
  expect([(await load(path)).gain, fs.readdirSync(place)]).toEqual([1, ["a.asdf"]]);
});
