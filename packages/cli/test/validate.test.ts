import { mkdirSync, writeFileSync } from "node:fs";
import { dump } from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { expect, test } from "vitest";
import { cli, patch, scratch, writeYaml } from "./support.ts";

const at = scratch();
const problems = async (...argv) => JSON.parse((await cli("validate", ...argv, "--json")).stdout)[0].problems;

async function sample(name) {
  await dump({ x: new TextEncoder().encode("payload") }, at(name));
  return at(name);
}

test("every file is judged, and every schema problem is placed", async () => {
  const bad = writeYaml(
    at("bad.asdf"),
    "a: !core/software-1.0.0 {name: x}\nb: !core/software-1.0.0 {name: 1, version: v}",
  );
  const { status, stdout } = await cli("validate", bad, at("none.asdf"), await sample("good.asdf"));
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /bad\.asdf: invalid, 2 problems\n {2}line 6, at a: .*\n {2}line 7, at b\.name: .*\n.*none\.asdf: invalid.*\n.*\n.*good\.asdf: valid\n$/,
  );
  expect((await cli("validate", at("good.asdf"))).status).toBe(0);
});

test.each([
  ["payload", "pAyload", "checksum-mismatch"],
  ["shape: [7]", "shape: [8]", "out-of-bounds"],
])("%s changed to %s", async (from, to, code) => {
  const file = await sample("damaged.asdf");
  patch(file, from, to);
  expect(await problems(file)).toMatchObject([{ code }]);
  expect(await problems(file, "--skip-block-validation")).toEqual([]);
});

test("a FITS checksum", async () => {
  await new FitsFile([{ data: new TextEncoder().encode("payload") }]).writeTo(at("a.fits"), {
    checksums: true,
  });
  expect(await problems(at("a.fits"))).toEqual([]);
  patch(at("a.fits"), "payload", "pAyload");
  expect(await problems(at("a.fits"))).toMatchObject([{ path: "hdus[0]" }]);
});

test("a custom schema, a folder of schemas, and --strict", async () => {
  const tag = "asdf://example.org/tags/point-1.0.0";
  const file = writeYaml(at("point.asdf"), `p: !<${tag}> {x: 1}`);
  mkdirSync(at("schemas"));
  writeFileSync(at("custom.yaml"), "required: [title]");
  writeFileSync(at("schemas/point.yaml"), "id: asdf://example.org/schemas/point-1.0.0\nrequired: [x, z]");
  writeFileSync(
    at("schemas/manifest.yaml"),
    `id: asdf://example.org/manifests/points-1.0.0\nextension_uri: asdf://example.org/extensions/points-1.0.0\ntags:\n- {tag_uri: "${tag}", schema_uri: "asdf://example.org/schemas/point-1.0.0"}`,
  );
  expect(await problems(file)).toEqual([]);
  expect(await problems(file, "--strict")).toMatchObject([{ code: "missing-extension" }]);
  expect((await problems(file, "--custom-schema", at("custom.yaml")))[0].message).toContain("title");
  expect(await problems(file, "--schemas", at("schemas"))).toMatchObject([{ path: "p", line: 6 }]);
  expect((await cli("tags", "--schemas", at("schemas"))).stdout).toContain(`${tag}\n`);
});

test("a missing external block is named once", async () => {
  const node = "{source: gone.asdf, datatype: int8, byteorder: big, shape: [1]}";
  const file = writeYaml(at("exploded.asdf"), `x: !core/ndarray-1.1.0 ${node}`);
  expect((await cli("validate", file)).stdout).toMatch(/1 problem\n.*gone\.asdf, at x: /);
});
