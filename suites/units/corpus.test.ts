import { readdirSync, readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { getTag, isPlainMap, load, open } from "@asdf-ts/core";
import extensions, { Quantity, Time, TimeDelta, Unit } from "@asdf-ts/ext-units";
import { afterAll, expect, test } from "vitest";
import { corpus, expectedTool, python } from "../support/environment.ts";

const OUR_TAG = /(asdf|astropy)\/(units?|time)\/(?!equivalency)/;

const folder = await mkdtemp(join(tmpdir(), "asdf-ts-units-"));
afterAll(() => rm(folder, { recursive: true }));

const ourTags = ({ tags = {} }) =>
  Object.fromEntries(Object.entries(tags).filter(([tag]) => OUR_TAG.test(tag)));

const files = readdirSync(corpus, { recursive: true }).flatMap((path) => {
  const [, name, gzipped] = /^(.*\.asdf(?:\.gz)?)\.expected\.json(\.gz)?$/.exec(path) ?? [];
  if (!name) return [];
  const bytes = readFileSync(join(corpus, path));
  const tags = ourTags(JSON.parse(String(gzipped ? gunzipSync(bytes) : bytes)));
  return Object.keys(tags).length > 0 ? [[name, tags]] : [];
});

/** Every node and value in a tree. */
function everything(node, found = new Set()) {
  if (typeof node !== "object" || node === null || found.has(node)) return found;
  found.add(node);
  if (node instanceof Map) for (const child of node.values()) everything(child, found);
  else if (isPlainMap(node) || Array.isArray(node) || Quantity.is(node)) {
    for (const child of Object.values(node)) everything(child, found);
  }
  return found;
}

test("the corpus has files with units and times", () => {
  expect(files.length).toBeGreaterThan(10);
});

test.each(files)("%s is understood, and keeps its tags when rewritten", async (name, tags) => {
  const warnings = [];
  const file = await open(join(corpus, name), {
    extensions,
    discover: false,
    onWarning: (one) => warnings.push(one),
  });
  try {
    const values = [...everything(file.tree)].filter((node) => OUR_TAG.test(getTag(node) ?? ""));
    expect(warnings.filter(({ code }) => code === "unconverted-node")).toEqual([]);
    expect(
      values.filter((value) => ![Unit, Quantity, Time, TimeDelta].some((type) => type.is(value))),
    ).toEqual([]);
    expect(values.filter((value) => Unit.is(value) && value.isOpaque)).toEqual([]);
    await file.writeTo(join(folder, "copy.asdf"));
  } finally {
    await file.close();
  }
  expect(ourTags(JSON.parse(await python(expectedTool, join(folder, "copy.asdf"))))).toEqual(tags);
});

test("libasdf's times, in every format, are the moments that they spell", async () => {
  const warnings = [];
  const onWarning = ({ code }) => warnings.push(code);
  const tree = await load(join(corpus, "real/libasdf/time.asdf"), { extensions, discover: false, onWarning });
  expect(warnings.filter((code) => code === "nonstandard-time-format")).toHaveLength(5);
  const inOwnScale = (key) => tree[`t_${key}`].toFormat("isot", 0).value;
  const dates = [
    "datetime",
    "iso",
    "yday",
    "iso_bare",
    "iso_tai",
    "iso_1_0_0",
    "fits",
    "plot_date",
    "ymdhms",
  ];
  const counts = [
    "jd",
    "mjd",
    "gps",
    "unix_tai",
    "cxcsec",
    "galexsec",
    "tai_seconds",
    "utime",
    "plot_date_num",
  ];
  for (const key of [...dates, ...counts]) expect(inOwnScale(key), key).toBe("2025-10-14T13:26:41");
  expect(inOwnScale("fits_long_bare")).toBe("+12025-10-14T13:26:41");
  expect(inOwnScale("decimalyear")).toBe("2025-07-02T12:00:00");
});
