// The text tables whose heads declare their columns: ECSV, IPAC and Source Extractor.
import { FormatError, isAsdfError, loads, type Tree } from "@asdf-ts/core";
import { splitCells } from "./cells.ts";
import type { Layout, TextColumn } from "./layout.ts";
import type { Line } from "./lines.ts";

const isComment = ({ text }: Line): boolean => /^\s*(#|$)/.test(text);

/** astropy's format: YAML behind `#`, then a row of names. */
export async function ecsvLayout(head: Line[], file: string): Promise<Layout | undefined> {
  if (!/^#\s*%ECSV/.test(head[0]?.text ?? "")) return undefined;
  const end = head.findIndex((line) => !isComment(line));
  const yaml = head.slice(1, end < 0 ? undefined : end).filter(({ text }) => !text.startsWith("##"));
  const refuse = (why: string, line = 1): FormatError => new FormatError("bad-csv", why, { file, line });
  const text = `#ASDF 1.0.0\n%YAML 1.1\n${yaml.map(({ text }) => text.replace(/^\s*# ?/, "")).join("\n")}\n...\n`;
  const options = { raw: true, validate: false, fillDefaults: false, discover: false };
  const {
    datatype,
    delimiter = " ",
    meta,
  } = await loads(text, options).catch((error) => {
    throw isAsdfError(error) ? refuse(`the ECSV header is not YAML: ${error.reason}`) : error;
  });
  if (!Array.isArray(datatype) || end < 0) throw refuse("the ECSV header lists no columns");
  const { __serialized_columns__: serialized = {}, ...rest }: Tree =
    meta instanceof Map ? Object.fromEntries(meta) : (meta ?? {});
  const columns = datatype.map(({ name, unit, datatype, description, subtype }): TextColumn => {
    const { frame, equinox } = serialized[String(name).replace(/\.\w+$/, "")] ?? {};
    return {
      ...{
        name: String(name),
        unit: unit && String(unit),
        datatype: subtype ? "string" : datatype,
        description,
      },
      meta: frame && { frame, ...(equinox?.value && { equinox: equinox.value }) },
    };
  });
  const split = (record: string): string[] | undefined => splitCells(record, delimiter);
  if (String(split(head[end].text)) !== String(columns.map(({ name }) => name)))
    throw refuse("the row of names is not the ECSV header's list of columns", head[end].line);
  return { columns, names: "row", delimiter, firstLine: head[end].line + 1, meta: rest, split };
}

const IPAC_TYPES: [RegExp, string][] = [
  [/^(c|da)/, "string"],
  [/^[il]/, "int64"],
  [/^[dfr]/, "float64"],
];

/** IRSA's format: keywords behind `\`, then rows of names, types, units and nulls between bars that bound the columns. */
export function ipacLayout(head: Line[]): Layout | undefined {
  const body = head.filter(({ text }) => !/^(\\|\s*$)/.test(text));
  const count = body.findIndex(({ text }) => !text.startsWith("|"));
  const bars = count < 0 ? body : body.slice(0, count);
  if (bars.length === 0 || bars.length > 4 || bars.some(({ text }) => /\|\s*[-+]?\d+\.\d/.test(text)))
    return undefined;
  const edges = Array.from(bars[0].text.matchAll(/\|/g), ({ index }) => index);
  const cut = (text: string): string[] =>
    edges.slice(1).map((edge, at) =>
      text
        .slice(edges[at], at === edges.length - 2 ? undefined : edge)
        .replaceAll("|", "")
        .trim(),
    );
  const [names, types = [], units = [], nulls = []] = bars.map(({ text }) =>
    cut(text).map((cell) => cell.replace(/^-+(?=[a-z])|-+$/gi, "")),
  );
  const columns = names.map((name, at) => ({
    name,
    unit: units[at] || undefined,
    datatype: IPAC_TYPES.find(([pattern]) => pattern.test(types[at] ?? ""))?.[1],
  }));
  const keywords = head.flatMap(({ text }) => {
    const [, key, value] = /^\\(\S+?)\s*=\s*(.*?)\s*$/.exec(text) ?? [];
    return key ? [[key, value.replace(/^(["'])(.*)\1$/, "$2")]] : [];
  });
  const split = (record: string): string[] => {
    // A value under a bar belongs to neither column, so such a row is taken word by word.
    const isAligned = edges.slice(0, -1).every((edge) => !/\S/.test(record[edge] ?? ""));
    const cells = isAligned ? cut(record) : record.trim().split(/\s+/);
    return cells.map((cell, at) => (cell === nulls[at] ? "" : cell));
  };
  const firstLine = bars[bars.length - 1].line + 1;
  return { columns, names: "row", delimiter: " ", firstLine, meta: Object.fromEntries(keywords), split };
}

/** A comment for each column, with its number. A gap in the numbers follows a column that has several values. */
export function sourceExtractorLayout(head: Line[]): Layout | undefined {
  const end = head.findIndex((line) => !isComment(line));
  const declared = head
    .slice(0, end < 0 ? undefined : end)
    .map(({ text }) => /^#\s*(\d+)\s+([A-Z]\w+)(?:\s+(.*?))??\s*(?:\[([^\]]*)\])?\s*$/.exec(text))
    .filter((match) => match !== null);
  if (declared.length < 2 || declared[0][1] !== "1") return undefined;
  const split = (record: string): string[] | undefined => splitCells(record, " ");
  const width = (end >= 0 && split(head[end].text)?.length) || 0;
  const columns = declared.flatMap(([, number, name, description, unit], at) => {
    const count = Number(declared[at + 1]?.[1] ?? width + 1) - Number(number);
    const length = Math.min(Math.max(1, count), Math.max(1, width));
    return Array.from({ length }, (_, part) => ({
      name: part > 0 ? `${name}_${part}` : name,
      unit,
      description,
    }));
  });
  return { columns, names: "row", delimiter: " ", firstLine: 1, meta: {}, split };
}
