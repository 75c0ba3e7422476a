import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump, Quantity, Wcs } from "asdf-ts";
import { beforeAll, expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";

const usage = readFileSync(join(import.meta.dirname, "usage.ts"), "utf8");
const declared = readFileSync(join(import.meta.dirname, "declared.ts"), "utf8");
const project = emptyProject({ "usage.ts": usage, "declared.ts": declared });

beforeAll(async () => {
  await run("npm", ["install", (await packs()).root, "zod@4"], project);
  const { node: wcs } = await Wcs.tangentPlane({ center: [150, 2], scale: 1e-4, size: [2, 2] });
  const meta = { exposure: { time: new Quantity(140, "s") }, wcs };
  await dump({ roman: { meta, data: new Float32Array(4) } }, join(project, "frame.asdf"));
  await run("npx", ["asdf-ts", "types", "frame.asdf", "--name", "Frame", "-o", "frame.d.ts"], project);
});

const BROWSER = { module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"] };

// No project has Node's types or apache-arrow, and none skips the check of our declarations.
test.each([
  ["an ES module for Node", "typescript", { module: "nodenext" }],
  ["a page on ES2022", "typescript", BROWSER],
  ["a page on ES2022", "typescript-5", BROWSER],
  ["CommonJS", "typescript", { module: "commonjs" }],
  // Zod's own declarations do not compile there without `esModuleInterop`.
  ["CommonJS", "typescript-5", { module: "commonjs" }, ["usage.ts"]],
])("%s compiles under %s", async (_name, compiler, options, files = undefined) => {
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", types: [], ...options };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  expect(await run("node", [join(repository, "suites/node_modules", compiler, "bin/tsc")], project)).toBe("");
});
