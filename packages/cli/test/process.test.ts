import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { dumps } from "@asdf-ts/core";
import { expect, test } from "vitest";
import "./support.ts";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function start(argv, input, main = "../src/main.ts") {
  const flags = ["--import", "tsx", "--conditions=asdf-ts-source"];
  const child = spawn(process.execPath, [...flags, path(main), ...argv], {
    cwd: path("../../.."),
  });
  child.stdin.end(input);
  return {
    stdout: child.stdout,
    stderr: text(child.stderr),
    status: once(child, "exit").then(([status]) => status),
  };
}

test.concurrent.each([
  [["get", "-", "x"], "[0, 0"],
  [["convert", "-", "-"], "#ASDF"],
])("%j reads standard input, and ends quietly when its reader goes", async (argv, beginning) => {
  const { stdout, stderr, status } = start(argv, await dumps({ x: new Int8Array(5_000_000) }));
  const [chunk] = await once(stdout, "data");
  stdout.destroy();
  expect(String(chunk).slice(0, 5)).toBe(beginning);
  expect([await status, await stderr]).toEqual([0, ""]);
});

test.concurrent.each(["../src/main.ts", "../../../src/main.ts"])(
  "%s lists our plugins once",
  async (main) => {
    const { stdout, stderr } = start(["extensions", "--json"], "", main);
    const names = JSON.parse(await text(stdout)).map(({ plugin }) => plugin ?? "core");
    expect(names.sort()).toEqual(
      "chunked compress core dkist fits formats jwst ndarray roman s3 table units wcs".split(" "),
    );
    expect(await stderr).toBe("");
  },
);
