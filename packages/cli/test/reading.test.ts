import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { AsdfFile, dump } from "@asdf-ts/core";
import { FitsContainer, FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { afterEach, expect, test, vi } from "vitest";
import { createProgram } from "../src/program.ts";
import { aliasBomb, cli, cliOnTerminal, scratch, writeYaml } from "./support.ts";

const at = scratch();
const image = NDArray.from(new Float32Array(6), [2, 3]);
await dump({ image, meta: { gain: 1.5, filter: "F158" } }, at("a.asdf"), { compression: "zlib" });
await new FitsFile([{}, { name: "SCI", data: image, header: { BUNIT: "Jy" } }]).writeTo(at("a.fits"));
afterEach(() => vi.unstubAllEnvs());

test("the version is the package's, and every command's help has examples", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(await cli("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  for (const command of createProgram().commands)
    expect((await cli(command.name(), "--help")).stdout).toContain(`\n  asdf-ts ${command.name()}`);
});

test("wrong usage gives status 2, and a failure gives 1 and one line", async () => {
  expect(await cli("info", "--max-rows", "x", at("a.asdf"))).toMatchObject({ status: 2, stdout: "" });
  expect((await cli("nonsense")).status).toBe(2);
  const missing = await cli("info", at("none.asdf"));
  expect(missing.status).toBe(1);
  expect(missing.stderr).toMatch(/^asdf-ts: error: .*none\.asdf: .*no such file.*\n$/);
});

test("info shows the tree, blocks and HDUs", async () => {
  const { stdout } = await cli("info", at("a.asdf"), "--blocks");
  expect(stdout).toContain("image (NDArray): float32 [2, 3]");
  expect(stdout).toMatch(/^0 .* 24 +zlib +[0-9a-f]{32}$/m);
  expect((await cli("info", at("a.asdf"), "--no-show-values")).stdout).not.toContain("F158");
  expect((await cli("info", at("a.asdf"), "--max-rows", "3")).stdout.trim().split("\n")).toHaveLength(4);
  expect((await cli("info", at("a.fits"))).stdout).toMatch(/^1 +SCI,1 +image +\d+ +float32 \[2, 3\]$/m);
});

test("info --json enters a shared node once", async () => {
  const report = JSON.parse((await cli("info", writeYaml(at("bomb.asdf"), aliasBomb(1)), "--json")).stdout);
  expect(report).toMatchObject({ format: "ASDF", standard: "1.6.0" });
  expect(report.tree.children[1].children[8]).toEqual({ key: 8, type: "list", sameAs: ["l0"] });
});

test("search matches keys, types and values, in the tree and in headers around it", async () => {
  const found = async (...argv) =>
    JSON.parse((await cli("search", ...argv, "--json")).stdout).map(({ path }) => path);
  expect((await cli("search", at("a.asdf"), "^GAIN$")).stdout).toBe("meta.gain (float): 1.5\n");
  expect(await found(at("a.asdf"), "--type", "ndarray")).toEqual(["image"]);
  expect(await found(at("a.asdf"), "--value", "f.58")).toEqual(["meta.filter"]);
  expect(await found(at("a.asdf"), "--value", "f.58", "--fixed")).toEqual([]);
  const container = new FitsContainer([{ header: { BUNIT: "Jy" } }]);
  await new AsdfFile({ bunit: "Jy" }, { container }).writeTo(at("both.fits"));
  expect(await found(at("both.fits"), "bunit")).toEqual(["bunit", "hdus[0].header.BUNIT"]);
});

test("a URL is read, and its password is not shown", async () => {
  const server = createServer((_, response) => response.end(readFileSync(at("a.fits"))));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const url = `http://user:secret@127.0.0.1:${server.address().port}/a.fits`;
    expect((await cli("get", url, "SCI.header.bunit")).stdout).toBe('"Jy"\n');
    expect((await cli("validate", url)).stdout).toMatch(/^(?!.*secret).*a\.fits: valid/);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test("the library's advice names flags, which work", async () => {
  const invalid = writeYaml(at("invalid.asdf"), "x: !core/software-1.0.0 {name: [[[[1]]]]}");
  expect((await cli("info", invalid)).stderr).toContain("pass --no-validate");
  expect((await cli("info", invalid, "--no-validate")).status).toBe(0);
  expect((await cli("info", invalid, "--limit", "maxDepth=3")).stderr).toContain("--limit maxDepth=COUNT");

  const other = scratch();
  await dump({ x: Int8Array.of(7) }, other("x.asdf"));
  const node = `{source: "file://${other("x.asdf")}", datatype: int8, byteorder: big, shape: [1]}`;
  const reaching = writeYaml(at("reaching.asdf"), `x: !core/ndarray-1.1.0 ${node}`);
  expect((await cli("get", reaching, "x")).stderr).toContain("--allow-outside");
  expect((await cli("get", reaching, "x", "--allow-outside")).stdout).toBe("[7]\n");
});

test("missing extensions take one line, unless --verbose", async () => {
  const file = writeYaml(
    at("tags.asdf"),
    "a: !<tag:example.org:one/a-1.0.0> {}\nb: !<asdf://example.org/two/tags/b-1.0.0> {}",
  );
  expect((await cli("info", file)).stderr).toMatch(/^asdf-ts: warning: .*no plugin for one, two tags.*\n$/);
  expect((await cli("info", file, "--verbose")).stderr.trim().split("\n")).toHaveLength(2);
  expect((await cli("info", file, "--quiet")).stderr).toBe("");
});

test("no control character from a file reaches a terminal, and a pipe gets data exactly", async () => {
  vi.stubEnv("NO_COLOR", "1");
  const evil = String.raw`"\e]0;x\a\x9b\r\u202e"`;
  const file = writeYaml(
    at("evil.asdf"),
    `${evil}: ${evil}\ntext: ${evil}\nlist: [${evil}]\nt: !<tag:%1B%5B2J/a> {}`,
  );
  const invalid = writeYaml(at("evil2.asdf"), `${evil}: !core/software-1.0.0 {name: a, version: [${evil}]}`);
  const commands = [
    ["info", file, "-v"],
    ["info", file, "--json"],
    ["search", file],
    ["get", file],
    ["get", file, "text", "--raw"],
    ["get", file, "list", "--format", "csv"],
    ["get", file, "nothing"],
    ["diff", file, at("a.asdf")],
    ["to-yaml", file, "-o", "-"],
    ["info", invalid],
    ["validate", invalid],
    ["\x1b[2J"],
  ];
  for (const argv of commands) {
    const { stdout, stderr } = await cliOnTerminal(...argv);
    expect(stdout + stderr, argv[0]).toMatch(/\\(u001b|e|x1b)/i);
    expect((stdout + stderr).replaceAll("\n", ""), argv[0]).not.toMatch(/[\p{Cc}\u202e]/u);
  }
  expect((await cli("get", file, "text", "--raw")).stdout).toBe("\x1b]0;x\x07\x9b\r\u202e\n");
});

test("colour is for a terminal only", async () => {
  vi.stubEnv("NO_COLOR", "");
  vi.stubEnv("TERM", "xterm");
  expect((await cliOnTerminal("validate", at("a.asdf"))).stdout).toContain("\x1b[32mvalid");
  expect((await cli("validate", at("a.asdf"))).stdout).not.toContain("\x1b");
});
