import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import {
  getExtensionManager,
  getResourceManager,
  type InventoryOptions,
  isAsdfError,
  loadSchema,
  UsageError,
} from "@asdf-ts/core";
import { checkEnding } from "../files/endings.ts";
import { settingsOf, withInput } from "../files/input.ts";
import { checkOverwrite, writeOutput } from "../files/output.ts";
import { warn } from "../terminal/messages.ts";
import type { OutputFlags } from "../terminal/options.ts";
import { plural } from "../terminal/output.ts";
import { Classes } from "../types/classes.ts";
import { SampleType } from "../types/from-sample.ts";
import { type Schema, SchemaTypes } from "../types/from-schema.ts";
import { type Combination, nameFor, union } from "../types/model.ts";
import { printDeclarations } from "../types/print.ts";

interface TypesFlags extends OutputFlags {
  name?: string;
}

export async function types(names: string[], flags: TypesFlags): Promise<void> {
  const { output = "-" } = flags;
  await checkEnding(output, /^[cm]?ts$/, "TypeScript", flags);
  checkOverwrite(output, flags);
  const settings = settingsOf(flags);
  const classes = await Classes.find(settings, resolve(dirname(output)));
  const areSchemas = await Promise.all(names.map((name) => isSchema(name, settings)));
  if (names.length > 1 && areSchemas.includes(true))
    throw new UsageError("bad-option", "give one schema or manifest, or any number of sample files");
  const roots = areSchemas[0]
    ? await ofSchema(names[0], classes, flags)
    : await ofSamples(names, classes, flags);
  await writeOutput(output, flags, (write) => write(printDeclarations(roots)));
}

/** Whether a name is that of a schema, a manifest or a tag, and not of a sample file. */
async function isSchema(name: string, settings: InventoryOptions): Promise<boolean> {
  if (/^(asdf|tag):/.test(name)) return true;
  if (/^https?:/i.test(name)) return (await getResourceManager(settings)).has(name);
  return (
    /\.(ya?ml|json)$/i.test(name) && existsSync(name) && !readFileSync(name, "latin1").startsWith("#ASDF")
  );
}

async function ofSamples(names: string[], classes: Classes, flags: TypesFlags): Promise<Combination[]> {
  const type = new SampleType(flags.name ?? "Tree", classes);
  for (const name of names) await withInput(name, flags, async ({ tree }) => type.add(tree));
  return [type.root];
}

async function ofSchema(source: string, classes: Classes, flags: TypesFlags): Promise<Combination[]> {
  const given = settingsOf(flags);
  const isManifest = !isTag(source) && "extension_uri" in (await loadSchema(source, given));
  const settings = { ...given, schemas: [...(flags.schemas ?? []), ...foldersAround(source, isManifest)] };
  const manager = await getExtensionManager(settings);
  const schemas = new SchemaTypes(manager, classes);
  const missing = new Set<string>();
  const onMissing = (uri: string): void => void missing.add(uri);
  const load = (uri: string): Promise<Schema> =>
    loadSchema(uri, { ...settings, resolveReferences: true, onMissing });
  let root: Combination;
  if (isManifest) {
    const properties = new Map();
    for (const entry of [(await loadSchema(source, settings)).tags ?? []].flat()) {
      const { tag_uri: tag = entry, schema_uri: uris = [], title } = Object(entry);
      const doc = typeof title === "string" ? title : undefined;
      properties.set(String(tag), { type: schemas.ofTag(String(tag), [uris].flat()), optional: false, doc });
    }
    root = union([{ kind: "object", properties }], { name: "Tags", doc: "What a tree holds for each tag." });
  } else if (isTag(source)) {
    if (!manager.getTagDefinition(source))
      throw new UsageError(
        "unknown-tag",
        `no extension defines the tag ${source}; add --schemas or --project`,
      );
    root = union([schemas.ofTag(source)], { name: "Node" });
  } else root = schemas.ofNode(await load(source));
  await schemas.finish((uri) =>
    load(uri).catch((error) => {
      if (!isAsdfError(error) || error.code !== "missing-schema") throw error;
      missing.add(uri);
      return {};
    }),
  );
  if (missing.size > 0 && !flags.quiet) {
    const shown = flags.verbose || missing.size <= 3 ? [...missing] : [...[...missing].slice(0, 3), "…"];
    warn(
      `${plural(missing.size, "schema")} not found, and typed as unknown (--schemas adds a folder): ${shown.join(", ")}`,
    );
  }
  root.name = flags.name ?? root.name ?? nameFor(source);
  return [root];
}

function isTag(source: string): boolean {
  return /^tag:|^asdf:.*\/tags\//.test(source);
}

/** A schema package keeps `schemas` and `manifests` side by side. Any other manifest may have its schemas beside it. */
function foldersAround(source: string, isManifest: boolean): string[] {
  if (!existsSync(source)) return [];
  const own = dirname(resolve(source));
  const names = ["schemas", "manifests"];
  for (let folder = own; dirname(folder) !== folder; folder = dirname(folder)) {
    if (!names.includes(basename(folder))) continue;
    const folders = names.map((name) => join(dirname(folder), name));
    if (folders.every(existsSync)) return folders;
  }
  return isManifest ? [own] : [];
}
