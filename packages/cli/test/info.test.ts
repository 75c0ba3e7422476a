import { dump } from "@asdf-ts/core";
import { beforeAll, expect, test } from "vitest";
import { cli, scratch } from "./support.ts";

const at = scratch();
const [a, b] = [at("a.asdf"), at("b.asdf")];
beforeAll(async () => {
  await dump({ meta: { exposure: { time: 1.5 } }, data: Int8Array.of(1) }, a);
  await dump({ meta: { exposure: { time: 2.5 } } }, b);
});

test("the file's bookkeeping takes two rows, unless it is asked for", async () => {
  expect((await cli("info", a)).stdout).toMatch(
    /├─asdf_library .*not shown.*\n├─history .*not shown.*\n├─meta/,
  );
  expect((await cli("info", a, "history")).stdout).toContain("extension_uri");
  expect((await cli("info", a, "--max-rows", "none")).stdout).toContain("extension_uri");
});

test.each([[["meta.exposure"]], [["--path", "meta.exposure"]]])(
  "%j shows that part of each file",
  async (path) => {
    const { stdout } = await cli("info", a, b, ...path);
    expect(stdout.replace(/: ASDF.*/g, "")).toBe(
      `${a}\nmeta.exposure (map)\n└─time (float): 1.5\n\n${b}\nmeta.exposure (map)\n└─time (float): 2.5\n`,
    );
  },
);

test("a file that fails does not hide the others", async () => {
  const { status, stdout, stderr } = await cli("info", b, a, at("absent.asdf"), "data", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([{ file: a, path: "data", tree: { type: "NDArray" } }]);
  expect(stderr).toMatch(/b.asdf.*has no data; it has .*\n.*absent.asdf/);
});
