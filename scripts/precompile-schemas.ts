/**
 * Compiles the packages' schemas ahead of time, so that opening a file needs neither ajv nor `eval`.
 *
 *     npx tsx --conditions=asdf-ts-source scripts/precompile-schemas.ts [FILE…]
 *
 * Each FILE exports `schemas`, a list of plain objects that each have an `id`. The default is core's
 * resources/tag-schemas.ts and the src/schemas.ts of every package. Beside each goes NAME.generated.ts, whose
 * `resources` export is for `Extension.resources`; nothing that FILE imports may import that. The code itself
 * goes in NAME-code.generated.ts.
 *
 * After an edit to a schema the verdicts are right at once, and running this again makes them fast again.
 *
 * A file that fails is reported and skipped, and the exit status is then 1.
 */
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { precompileSchemas } from "../packages/core/src/testing/precompile.ts";

const packages = fileURLToPath(new URL("../packages", import.meta.url));
const coreFile = resolve(packages, "core/src/resources/tag-schemas.ts");

/**
 * The schemas that `asdf-ts/lite` has. It applies none unless asked, so these are imported on first use. Nearly
 * every file needs them, so the other builds put them in their first chunk: see tsdown.config.ts.
 */
const LAZY = [coreFile, resolve(packages, "ext-ndarray/src/schemas.ts")];

/** Core comes first, because the other packages import it. */
function defaultFiles(): string[] {
  const others = readdirSync(packages).map((name) => resolve(packages, name, "src/schemas.ts"));
  return [coreFile, ...others.filter((file) => existsSync(file))];
}

const codeFileOf = (file: string): string => file.replace(/\.\w+$/, "-code.generated.ts");

function heading(file: string): string {
  return `// @ts-nocheck\n// Generated from ${basename(file)} by scripts/precompile-schemas.ts. Do not edit.`;
}

function resourcesText(file: string): string {
  const core = file === coreFile ? "../extension/extension.ts" : "@asdf-ts/core";
  const codeModule = `"./${basename(codeFileOf(file))}"`;
  const module = `"./${basename(file)}"`;
  const lookups = LAZY.includes(file)
    ? `let schemas;
const load = async () => (schemas ??= (await import(${module})).schemas);
const keys = async () => (await load()).map(({ id }) => id);
const get = async (uri) => (await load()).find(({ id }) => id === uri);`
    : `import { schemas } from ${module};
const keys = () => schemas.map(({ id }) => id);
const get = (uri) => schemas.find(({ id }) => id === uri);`;
  return `${heading(file)}
import type { Resources } from "${core}";
${lookups}

export const resources: Resources = { keys, get, precompiled: async () => (await import(${codeModule})).code };
`;
}

/** An untouched file keeps incremental builds quick, and a renamed one is never seen half written. */
function update(output: string, text: string): void {
  if (existsSync(output) && readFileSync(output, "utf8") === text) return;
  writeFileSync(`${output}.${process.pid}`, text);
  renameSync(`${output}.${process.pid}`, output);
}

async function precompile(file: string): Promise<void> {
  const { schemas } = await import(pathToFileURL(file).href);
  if (!Array.isArray(schemas)) throw new Error("it does not export a list named `schemas`");
  update(
    codeFileOf(file),
    `${heading(file)}\n${(await precompileSchemas(schemas)).replace("code =", "code: object =")}`,
  );
  update(file.replace(/\.\w+$/, ".generated.ts"), resourcesText(file));
}

const named = process.argv.slice(2).map((file) => resolve(file));
for (const file of named.length > 0 ? named : defaultFiles()) {
  try {
    await precompile(file);
  } catch (error) {
    console.error(`Skipped ${relative(".", file)}: ${error.message}`);
    process.exitCode = 1;
  }
}
