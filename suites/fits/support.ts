import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { python } from "../support/environment.ts";

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "asdf-ts-fits-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs one of this folder's Python scripts, which prints JSON. */
export async function runScript(name, ...args) {
  return JSON.parse(await python(join(import.meta.dirname, name), ...args));
}

/** The errors that fitsverify finds in a file. */
export function fitsverifyErrors(path) {
  const { stdout, stderr, error } = spawnSync("fitsverify", [path], { encoding: "utf8" });
  if (error) throw error;
  const count = Number(/Verification found \d+ warning\(s\) and (\d+) error/.exec(stdout)?.[1]);
  return count === 0 ? [] : [`${count} errors: ${stderr}`];
}

export const sha256 = (...parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

async function expectNumbers(array, expected, where) {
  const { shape, datatype, samples = [] } = expected;
  expect([where, array.shape, array.datatype]).toEqual([where, shape, datatype]);
  const { data } = await array.read();
  for (const [index, value] of samples) expect([where, Number(data[index])]).toEqual([where, Number(value)]);
  expect([expected.sha256, expected.sha256_quiet_nan], where).toContain(sha256(await array.bytes()));
}

async function expectColumn({ name, data }, expected) {
  expect(name).toBe(expected.name);
  if (expected.sha256) await expectNumbers(data, expected, name);
  if (expected.strings) expect((await data.read()).data.slice(0, 5)).toEqual(expected.strings);
  if (!expected.variable) return;
  const rows = await data.rows();
  expect([data.datatype, rows.slice(0, 50).map((row) => row.size)]).toEqual([
    expected.variable.datatype,
    expected.variable.lengths,
  ]);
  expect(sha256(...(await Promise.all(rows.map((row) => row.bytes()))))).toBe(expected.variable.sha256);
}

export async function expectData(hdu, expected) {
  if (expected.columns) {
    expect([hdu.data.rowCount, hdu.data.columns.length]).toEqual([expected.rows, expected.columns.length]);
    for (const [index, column] of hdu.data.columns.entries())
      await expectColumn(column, expected.columns[index]);
  } else if (expected.shape) await expectNumbers(hdu.data, expected, expected.name);
  else expect(hdu.data).toBeNull();
  if (expected.stored) await expectNumbers(hdu.storedData, expected.stored, `stored ${expected.name}`);
}

const TYPES = { int: "integer", bool: "logical", float: "float", string: "string" };

export function expectHeader({ header, kind, name }, expected, ignored = /^$/) {
  expect([name, kind, header.cards.length]).toEqual([expected.name, expected.kind, expected.cards]);
  for (const [keyword, { type, value }] of Object.entries(expected.keywords)) {
    if (ignored.test(keyword)) continue;
    const card = header.card(keyword);
    expect([keyword, card.type === "commentary" ? "string" : card.type]).toEqual([keyword, TYPES[type]]);
    const [found, wanted] =
      type === "int"
        ? [BigInt(card.value), BigInt(value)]
        : [card.value, type === "float" ? Number(value) : value];
    expect([keyword, found]).toEqual([keyword, wanted]);
  }
}

export async function expectFile(fits, { hdus }) {
  expect(fits.hdus.length).toBe(hdus.length);
  for (const [index, hdu] of fits.hdus.entries()) {
    expectHeader(hdu, hdus[index]);
    await expectData(hdu, hdus[index]);
  }
}
