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
 * The generated file imports FILE and finds its code by a digest of each schema's structure. So after an
 * edit the verdicts are right at once, and running this again makes them fast again.
 *
 * A file that fails is reported and skipped, and the exit status is then 1.
 */
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf } from "../packages/core/src/base/errors.ts";
import { AjvSkeleton } from "../packages/core/src/schema/ajv-skeleton.ts";
import { digest, PRECOMPILED } from "../packages/core/src/schema/compiled-schema.ts";
import { compileToSource } from "../packages/core/src/schema/compiler.ts";
import { SchemaDocument, splitFragment } from "../packages/core/src/schema/schema-document.ts";
import type { SchemaNode } from "../packages/core/src/schema/schema-node.ts";
import type { PlainMap } from "../packages/core/src/tree/collections.ts";

const packages = fileURLToPath(new URL("../packages", import.meta.url));
const coreFile = resolve(packages, "core/src/resources/tag-schemas.ts");

/** Nearly every file needs the code for these. That for the others is imported when a tree reaches it. */
const EAGER = [coreFile, resolve(packages, "ext-ndarray/src/schemas.ts")];

/** Core comes first, because the other packages import it. */
function defaultFiles(): string[] {
  const others = readdirSync(packages).map((name) => resolve(packages, name, "src/schemas.ts"));
  return [coreFile, ...others.filter((file) => existsSync(file))];
}

/** Where validation can start: the root, and the fragments that other schemas are likely to name. */
function entryPoints(document: SchemaDocument): SchemaNode[] {
  const definitions = Object.values(document.schema.definitions ?? {});
  const named = definitions.map((schema) => document.nodeFor(schema, document.id));
  return [document.root, ...named, ...document.root.anyOf];
}

/** The outlines that a package's schemas need, by digest. Schemas of the same structure share one. */
function outlinesOf(schemas: PlainMap[]): Map<string, PlainMap> {
  const documents = new Map<string, SchemaDocument>();
  for (const schema of schemas) {
    if (typeof schema.id !== "string") throw new Error("a schema has no id");
    if (documents.has(schema.id)) throw new Error(`two schemas have the id ${schema.id}`);
    documents.set(schema.id, new SchemaDocument(schema.id, schema));
  }
  const outlines = new Map<string, PlainMap>();
  const queue = new Set([...documents.values()].flatMap(entryPoints));
  for (const node of queue) {
    const { schema, nodes, entered, compilable } = new AjvSkeleton(node);
    if (compilable) outlines.set(digest(JSON.stringify(schema)), schema);
    for (const next of [...entered, ...nodes.flatMap((each) => targetOf(each, documents))]) queue.add(next);
  }
  for (const { id, malformed } of documents.values()) {
    if (malformed.size > 0) throw new Error(`${id} has malformed keywords: ${[...malformed].join(", ")}`);
  }
  return outlines;
}

/** What a node's `$ref` names, if that is in the same package. */
function targetOf({ reference, document }: SchemaNode, documents: Map<string, SchemaDocument>): SchemaNode[] {
  const [address, fragment] = splitFragment(reference?.uri ?? "");
  if (!documents.has(address)) return [];
  const target = documents.get(address)?.find(fragment);
  if (!target) throw new Error(`${document.id} refers to ${reference?.uri}, which does not exist`);
  return [target];
}

const codeFileOf = (file: string): string => file.replace(/\.\w+$/, "-code.generated.ts");

function heading(file: string): string {
  return `// @ts-nocheck\n// Generated from ${basename(file)} by scripts/precompile-schemas.ts. Do not edit.`;
}

function codeText(file: string, outlines: Map<string, PlainMap>): string {
  const entries = [...outlines].map(([key, outline]) => `  "${key}": ${compileToSource(outline)},`);
  return `${heading(file)}\nexport const code: object = {\n${entries.join("\n")}\n};\n`;
}

function resourcesText(file: string): string {
  const core = file === coreFile ? "../extension/extension.ts" : "@asdf-ts/core";
  const codeModule = `"./${basename(codeFileOf(file))}"`;
  const isEager = EAGER.includes(file);
  return `${heading(file)}
import type { Resources } from "${core}";
import { schemas } from "./${basename(file)}";
${isEager ? `import { code } from ${codeModule};\n` : ""}
export const resources: Resources = {
  keys: () => schemas.map((schema) => schema.id),
  get: (uri) => schemas.find((schema) => schema.id === uri),
  [Symbol.for("${PRECOMPILED.description}")]: ${isEager ? "code" : `async () => (await import(${codeModule})).code`},
};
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
  update(codeFileOf(file), codeText(file, outlinesOf(schemas)));
  update(file.replace(/\.\w+$/, ".generated.ts"), resourcesText(file));
}

const named = process.argv.slice(2).map((file) => resolve(file));
for (const file of named.length > 0 ? named : defaultFiles()) {
  try {
    await precompile(file);
  } catch (error) {
    console.error(`Skipped ${relative(".", file)}: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
