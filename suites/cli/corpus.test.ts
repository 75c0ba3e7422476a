import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, scratch } from "../../packages/cli/test/support.ts";
import { corpus } from "../support/environment.ts";

/** Python asdf refuses the first two kinds, and fitsverify the checksums of the others. */
const FAULTY = /asdf-cxx|parse-minimal-empty-tree|checksum_false|chandra_time/;
const at = scratch();

const filesIn = (folder) =>
  readdirSync(join(corpus, folder), { recursive: true })
    .filter((name) => /\.expected\.json(\.gz)?$/.test(name))
    .map((name) => join(folder, name.replace(/\.expected\.json(\.gz)?$/, "")));

async function succeeds(...argv) {
  const result = await cli(...argv, "--quiet");
  expect(result.status, `${argv.join(" ")}\n${result.stderr}${result.stdout.slice(0, 1000)}`).toBe(0);
  return result.stdout;
}

describe.each(["standard/1.6.0", "real", "edge", "fits"].flatMap(filesIn))("%s", (name) => {
  const file = join(corpus, name);

  test("is shown, and exported as JSON", async () => {
    expect(await succeeds("info", file, "--no-validate", "--blocks")).toContain("root (");
    expect(JSON.parse(await succeeds("get", file, "--no-validate"))).toBeTypeOf("object");
  });

  test.skipIf(FAULTY.test(name))("is valid", async () => {
    await succeeds("validate", file);
  });

  test.skipIf(name.endsWith(".fits"))("equals its defragmented copy, and if small its YAML", async () => {
    const [packed, yaml] = [at("packed.asdf"), at("inline.yaml")];
    await succeeds("defragment", file, "-fo", packed, "--compress", "lz4", "--no-validate");
    await succeeds("diff", file, packed, "--no-validate");
    if (name.startsWith("real")) return;
    await succeeds("to-yaml", packed, "-fo", yaml, "--no-validate");
    await succeeds("diff", file, yaml, "--no-validate");
  });

  test("equals its copy", async () => {
    const copy = at(name.endsWith(".fits") ? "copy.fits" : "copy.asdf");
    await succeeds("convert", file, copy, "--force", "--no-validate");
    expect(await succeeds("diff", file, copy, "--no-validate")).toBe("");
  });
});

test("validate fails every damaged file, and says why", async () => {
  const manifest = JSON.parse(readFileSync(join(corpus, "bad/manifest.json"), "utf8"));
  for (const { file: name, mentions_any: words } of manifest) {
    const { status, stdout } = await cli("validate", join(corpus, "bad", name), "--json");
    const messages = JSON.stringify(JSON.parse(stdout)[0].problems).toLowerCase();
    expect.soft(status, name).toBe(1);
    expect
      .soft(
        words.some((word) => messages.includes(word.toLowerCase())),
        `${name}: ${messages}`,
      )
      .toBe(true);
  }
});
