import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compressorTemplate } from "../src/scaffold/compressor-template.ts";
import { namesFor } from "../src/scaffold/names.ts";
import { cli, scratch } from "./support.ts";

const at = scratch();

test("a folder that is not empty is refused, and left as it was", async () => {
  mkdirSync(at("taken"));
  writeFileSync(at("taken", "notes.txt"), "mine");
  for (const target of [at("taken"), at("taken", "notes.txt")]) {
    const { status, stderr } = await cli("create-plugin", target);
    expect([status, stderr]).toEqual([1, expect.stringContaining("not an empty folder")]);
  }
  expect(readdirSync(at("taken"))).toEqual(["notes.txt"]);
});

test.each(["Shapes", "two words", "@lab", "@lab/..", "asdf-ts", "@asdf-ts/core"])(
  "the name %s is refused",
  async (name) => {
    const { status, stderr } = await cli("create-plugin", name, "--dir", at("new"));
    expect([status, stderr, existsSync(at("new"))]).toEqual([1, expect.stringContaining(name), false]);
  },
);

test("a scope is a part of the URIs", () => {
  expect(namesFor("@lab/asdf-runs").extensionUri).toBe("asdf://example.org/lab/runs/extensions/runs-1.0.0");
});

test("a new codec does not take the label of a real one", () => {
  expect(compressorTemplate(namesFor("asdf-zstd"), "asdf-ts").files["src/compressor.ts"]).toContain('"xzst"');
});
