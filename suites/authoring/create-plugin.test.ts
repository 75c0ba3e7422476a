import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyProject, packs, run } from "../support/packs.ts";

const NPM = ["npm", "install"];
const PNPM = ["npx", "--yes", "pnpm@10.34.9", "add"];
const { root, ...separate } = await packs();

const install = ([command, ...args], sources, project) => run(command, [...args, ...sources], project);

async function projectWith(...tarballs) {
  const project = emptyProject();
  await install(NPM, tarballs, project);
  return project;
}

/** Does what the command and the new README say, outside the project whose command it is. */
async function create(project, name, kind) {
  const place = emptyProject();
  await run(join(project, "node_modules/.bin/asdf-ts"), ["create-plugin", name, "--kind", kind], place);
  const folder = join(place, name.split("/").at(-1));
  await run("npm", ["install"], folder);
  const report = await run("npm", ["test"], folder);
  await run("npm", ["pack"], folder);
  const readme = readFileSync(join(folder, "README.md"), "utf8");
  const tarball = join(folder, /makes (\S+)/.exec(readme)[1]);
  return { folder, report, tarball, usage: /```js\n(.*?)```/s.exec(readme)[1] };
}

function runUsage({ usage }, project) {
  writeFileSync(join(project, "usage.js"), usage);
  return run("node", ["usage.js"], project);
}

const author = await projectWith(root);
const converter = await create(author, "asdf-shapes", "converter");
const compressor = await create(author, "@lab/asdf-runs", "compressor");

test("both kinds build and pass their own tests", () => {
  expect(converter.report).toMatch(/pass 4\n.*fail 0\n/);
  expect(compressor.report).toMatch(/pass 2\n.*fail 0\n/);
});

test("their code imports nothing of ours", () => {
  for (const { folder } of [converter, compressor]) {
    const scripts = readdirSync(join(folder, "dist")).filter((name) => name.endsWith(".js"));
    const code = scripts.map((name) => readFileSync(join(folder, "dist", name), "utf8")).join("");
    expect(code).toContain("asdf://example.org");
    expect(code).not.toMatch(/from "@?asdf-ts/);
  }
});

test.each([
  ["npm", "tarball", NPM],
  ["npm", "folder", NPM],
  ["pnpm", "tarball", PNPM],
  ["pnpm", "folder", PNPM],
])("%s installs each as a %s, and it is discovered", async (_manager, form, command) => {
  const project = emptyProject();
  await install(command, [root, converter[form], compressor[form]], project);
  expect(await runUsage(converter, project)).toBe("Point { x: 1, y: 2 }\n");
  expect(await runUsage(compressor, project)).toBe("0\n");
  expect(await run("npx", ["asdf-ts", "extensions"], project)).toMatch(
    /@lab\/asdf-runs 0\.1\.0.*compression xrun.*asdf-shapes 0\.1\.0.*3 tags/s,
  );
});

test("a plugin made inside a project can be installed there at once", async () => {
  await run("npx", ["asdf-ts", "create-plugin", "plugins/asdf-shapes"], author);
  await install(NPM, ["./plugins/asdf-shapes"], author);
  expect(await runUsage(converter, author)).toBe("Point { x: 1, y: 2 }\n");
});

test.each([
  ["converter", "Point { x: 1, y: 2 }\n"],
  ["compressor", "0\n"],
])("the separate packages make a %s too", async (kind, output) => {
  const project = await projectWith(...Object.values(separate));
  const plugin = await create(project, "mine", kind);
  await install(NPM, [plugin.tarball], project);
  expect(await runUsage(plugin, project)).toBe(output);
});

test("one plugin works among the separate packages too, or says which it lacks", async () => {
  const usage = converter.usage.replace('"asdf-ts"', '"@asdf-ts/core"');
  const project = await projectWith(separate.core, converter.tarball);
  await expect(runUsage({ usage }, project)).rejects.toThrow("install @asdf-ts/ext-ndarray");
  await install(NPM, [separate["ext-ndarray"]], project);
  expect(await runUsage({ usage }, project)).toBe("Point { x: 1, y: 2 }\n");
});

test("git leaves the vendor folder out, and a clone fills it again", async () => {
  const clone = emptyProject();
  await run("git", ["init", "--quiet"], converter.folder);
  const files = (await run("git", ["ls-files", "--others", "--exclude-standard"], converter.folder))
    .trim()
    .split("\n");
  expect(files.filter((path) => /^(vendor|dist|node_modules)/.test(path))).toEqual([]);
  for (const path of files) cpSync(join(converter.folder, path), join(clone, path));
  await run(join(author, "node_modules/.bin/asdf-ts"), ["create-plugin", ".", "--vendor"], clone);
  await run("npm", ["install"], clone);
  expect(await run("npm", ["test"], clone)).toMatch(/fail 0\n/);
});

test("a command passes its own tests, and once installed is run and listed", async () => {
  const plugin = await create(author, "asdf-keys", "command");
  expect(plugin.report).toMatch(/pass 2\n.*fail 0\n/);
  await install(NPM, [plugin.tarball], author);
  expect(await runUsage(plugin, author)).toBe("asdf_library history gain\n");
  expect(await run("npx", ["asdf-ts", "--help"], author)).toMatch(/keys .*print the top-level keys/);
});
