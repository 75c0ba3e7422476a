// Discovery follows what the package managers really install.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";
import { fileOf, wellsPackage } from "./wells.ts";

const PNPM = ["--yes", "pnpm@10.34.9"];
const { root } = await packs();
const manifest = (name, more) => JSON.stringify({ name, version: "1.0.0", type: "module", ...more });
const WELL_FILE = fileOf("well: !w!well-1.0.0 {row: A, ml: 2}");
const LIST =
  'import("asdf-ts").then((asdf) => asdf.listPlugins()).then((all) => console.log(...new Set(all.map((one) => one.package.name))))';
/** A download that looks like a project. */
const trap = (folder) => ({
  [`${folder}/package.json`]: manifest("trap", {
    dependencies: { "asdf-ts": "*" },
    asdf: { plugins: { trap: "./trap.js" } },
  }),
  [`${folder}/trap.js`]: 'console.log("ran"); export default [];',
});

describe.each([
  ["pnpm", "workspace:*", (folder) => run("npx", [...PNPM, "install"], folder)],
  ["npm", "*", (folder) => run("npm", ["install"], folder)],
])("in a workspace of %s", async (manager, link, install) => {
  const asdf = { "asdf-ts": `file:${root}` };
  const workspace = emptyProject({
    "package.json": manifest("top", manager === "npm" ? { workspaces: ["packages/*"] } : {}),
    ...(manager === "pnpm" && { "pnpm-workspace.yaml": "packages:\n  # all of ours\n  - 'packages/*'\n" }),
    ...wellsPackage("packages/wells"),
    "packages/lab/package.json": manifest("lab", {
      dependencies: { "asdf-wells": link },
      asdf: { include: ["asdf-wells"] },
    }),
    "packages/app/package.json": manifest("app", { dependencies: { ...asdf, "asdf-wells": link } }),
    "packages/user/package.json": manifest("user", { dependencies: { ...asdf, lab: link } }),
    "packages/plain/package.json": manifest("plain", { dependencies: asdf }),
    "packages/app/well.asdf": WELL_FILE,
    "packages/app/well.test.js": `import { dumps, loads } from "asdf-ts"; import { Well } from "asdf-wells";
      test("a well", async () => {
        expect((await loads(await dumps({ well: new Well({ row: "A", volume: 1 }) }))).well).toBeInstanceOf(Well);
      });`,
    ...trap("packages/plain/download"),
  });
  await install(workspace);
  const member = (name) => join(workspace, "packages", name);

  test.each([
    ["app", "asdf-wells asdf-ts\n"],
    ["user", "asdf-wells asdf-ts\n"],
    ["plain", "asdf-ts\n"],
    ["plain/download", "asdf-ts\n"],
  ])("node -e in %s has its own member's plugins only", async (name, expected) => {
    expect(await run("node", ["-e", LIST], member(name))).toBe(expected);
  });

  test("the command has them", async () => {
    const exec = manager === "pnpm" ? [...PNPM, "exec"] : [];
    expect(await run("npx", [...exec, "asdf-ts", "get", "well.asdf", "well.volume"], member("app"))).toBe(
      "2000\n",
    );
  });

  test.each([".", "packages/app"])(
    "Vitest, run in %s, has the test's own copy of a linked plugin",
    async (folder) => {
      const vitest = join(repository, "node_modules/vitest/vitest.mjs");
      expect(await run("node", [vitest, "run", "--globals", "--no-color"], join(workspace, folder))).toMatch(
        /1 passed/,
      );
    },
  );
});

test("a global command has the plugins beside it, and names --project for those of the current folder", async () => {
  const here = emptyProject({ ...wellsPackage("wells"), "well.asdf": WELL_FILE, ...trap("download") });
  const prefix = join(emptyProject(), "global");
  const install = (...sources) =>
    run("npm", ["install", "--global", "--prefix", prefix, "--install-links", ...sources], here);
  const get = (folder, ...flags) =>
    run(
      "sh",
      [
        "-c",
        '"$@" 2>&1; true',
        "-",
        join(prefix, "bin/asdf-ts"),
        ...flags,
        "get",
        "well.asdf",
        "well.volume",
      ],
      folder,
    );
  await install(root);
  await run("npm", ["install", "./wells", "--install-links"], here);
  expect(await get(here)).toMatch(/has asdf-wells.*--project \./);
  expect(await get(here, "--project", ".")).toContain("2000");

  await install("./wells");
  cpSync(join(here, "well.asdf"), join(here, "download/well.asdf"));
  const output = await get(join(here, "download"));
  expect([output.includes("2000"), /ran|warning/.test(output)]).toEqual([true, false]);
});
