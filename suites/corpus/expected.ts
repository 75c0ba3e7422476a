import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { getTag, isFloat, iterTree } from "@asdf-ts/core";
import { expect } from "vitest";
import { corpus } from "../support/environment.ts";

/** The corpus files that hold a tree, with their expected values. */
export const samples = ["standard", "real", "edge"]
  .flatMap((folder) =>
    readdirSync(join(corpus, folder), { recursive: true }).map((name) => join(folder, name)),
  )
  .flatMap((name) => {
    const json = join(corpus, `${name}.expected.json`);
    if (existsSync(json)) return [{ name, expected: JSON.parse(readFileSync(json)) }];
    return existsSync(`${json}.gz`)
      ? [{ name, expected: JSON.parse(gunzipSync(readFileSync(`${json}.gz`))) }]
      : [];
  })
  .filter(({ expected }) => expected.arrays)
  .sort((a, b) => a.name.localeCompare(b.name));

const child = (node, key) => (node instanceof Map ? node.get(key) : node[key]);
export const at = (tree, path) => path.reduce(child, tree);

export function expectScalars(tree, scalars) {
  for (const { path, type, value } of scalars) {
    const found = at(tree, path);
    const wanted = type === "int" ? BigInt(value) : type === "float" ? Number(value) : value;
    expect([path, type === "int" ? BigInt(found) : found]).toEqual([path, wanted]);
    expect([path, isFloat(at(tree, path.slice(0, -1)), path.at(-1))]).toEqual([path, type === "float"]);
  }
}

/** Fields by position, since we give a name to one that has none. */
function shapeOfType(datatype) {
  if (typeof datatype === "string" || ["ascii", "ucs4"].includes(datatype[0])) return datatype;
  return datatype.map((item, index) => {
    const field = item.datatype ? item : { datatype: item };
    return [field.name ?? `f${index}`, shapeOfType(field.datatype), field.shape ?? []];
  });
}

export async function expectArray(array, { path, shape, datatype, sha256 }) {
  expect([path, array.shape, shapeOfType(array.datatype)]).toEqual([path, shape, shapeOfType(datatype)]);
  const hash = createHash("sha256")
    .update(await array.bytes())
    .digest("hex");
  if (sha256) expect([path, hash]).toEqual([path, sha256]);
}

export function countTags(tree) {
  const counts = {};
  for (const node of new Set([...iterTree(tree)].map(({ value }) => value))) {
    const tag = getTag(node);
    if (tag) counts[tag] = (counts[tag] ?? 0) + 1;
  }
  return counts;
}

/** What a rewrite must keep: all but the tags that every write renews. */
export function lasting({ standard, arrays, scalars, tags, error }) {
  const renewed = /core\/(asdf|software|extension_metadata)-/;
  const byPath = (list = []) => Object.fromEntries(list.map((item) => [JSON.stringify(item.path), item]));
  const kept = Object.entries(tags ?? {}).filter(([tag]) => !renewed.test(tag));
  return {
    error,
    standard,
    arrays: byPath(arrays),
    scalars: byPath(scalars),
    tags: Object.fromEntries(kept),
  };
}
