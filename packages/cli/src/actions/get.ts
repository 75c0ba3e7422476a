import { isAsdfError, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { csvChunks } from "../export/csv.ts";
import { checkExpansion } from "../export/expansion.ts";
import { npyChunks } from "../export/npy.ts";
import { jsonSyntax, type NonFinite, YAML_SYNTAX } from "../export/syntax.ts";
import { arrayOrTable } from "../export/tabular.ts";
import { TextWriter } from "../export/text.ts";
import { checkEnding, checkPacking, endingOf } from "../files/endings.ts";
import { withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, writeOutput } from "../files/output.ts";
import { type Selection, select } from "../files/select.ts";
import { warn } from "../terminal/messages.ts";
import type { JsonFlag, OutputFlags } from "../terminal/options.ts";
import { fieldsOf } from "../values/arrays.ts";
import { timestampText, unwrapText } from "../values/parts.ts";
import { parsePath } from "../values/path.ts";

type Format = "json" | "yaml" | "csv" | "npy" | "parquet";

interface GetFlags extends OutputFlags, JsonFlag {
  format?: Format;
  raw?: boolean;
  columns?: string;
  yaml?: boolean;
  nonFinite?: NonFinite;
  delimiter?: string;
  header: boolean;
  escapeFormulas: boolean;
}

export async function get(name: string, path: string | undefined, flags: GetFlags): Promise<void> {
  const { output = "-" } = flags;
  const format = flags.format ?? formatOfName(output, flags);
  checkPacking(output);
  checkFlags(format, flags);
  const steps = parsePath(path ?? "");
  checkOverwrite(output, flags);
  if (format === "npy" || format === "parquet") checkBinaryOutput(output);
  await withInput(name, flags, async (input) => {
    try {
      const selection = await select(input, steps);
      if (flags.columns !== undefined)
        selection.value = tableOf(selection.value, "--columns").select(flags.columns.split(","));
      checkExpansion(selection.value, input.settings.limits);
      await (format === "json" || format === "yaml"
        ? writeText(selection, format, output, flags)
        : writeValues(selection, format, output, flags));
    } catch (error) {
      throw isAsdfError(error) ? error.at({ file: input.source.name }) : error;
    }
  });
}

const FORMAT_OF_ENDING = new Map<string, Format>([
  ["json", "json"],
  ["yaml", "yaml"],
  ["yml", "yaml"],
  ["csv", "csv"],
  ["tsv", "csv"],
  ["npy", "npy"],
  ["parquet", "parquet"],
]);

function formatOfName(output: string, { quiet }: GetFlags): Format {
  const ending = endingOf(output);
  const format = FORMAT_OF_ENDING.get(ending);
  if (format) return format;
  checkEnding(output, /^$/, "JSON, YAML, CSV, TSV, .npy or Parquet");
  if (ending !== "" && ending !== "txt" && !quiet)
    warn(`${output}: .${ending} names no format, so this is JSON; --format chooses one`);
  return "json";
}

/** Refuses the flags that mean nothing in a format. */
function checkFlags(format: Format, flags: GetFlags): void {
  const uses: [flag: string, isGiven: boolean, ...formats: Format[]][] = [
    ["--json", flags.json === true, "json"],
    ["--yaml", flags.yaml === true, "yaml"],
    ["--raw", flags.raw === true, "json", "yaml"],
    ["--non-finite", flags.nonFinite !== undefined, "json"],
    ["--delimiter", flags.delimiter !== undefined, "csv"],
    ["--no-header", !flags.header, "csv"],
    ["--no-escape-formulas", !flags.escapeFormulas, "csv"],
  ];
  for (const [flag, isGiven, ...formats] of uses) {
    if (isGiven && !formats.includes(format))
      throw new UsageError(
        "bad-option",
        `${flag} is for ${formats.join(" or ")}, and the format is ${format}`,
      );
  }
}

function tableOf(value: unknown, purpose: string): Table {
  const data = arrayOrTable(value, purpose);
  if (!NDArray.is(data)) return data;
  if (fieldsOf(data.datatype)) return Table.fromRecords(data);
  throw new UsageError("not-a-table", `${purpose} needs a table or records`);
}

async function writeText(
  selection: Selection,
  format: Format,
  output: string,
  flags: GetFlags,
): Promise<void> {
  const { value } = selection;
  const text = value instanceof Date ? timestampText(value) : unwrapText(value);
  const syntax = format === "yaml" ? YAML_SYNTAX : jsonSyntax(flags.nonFinite ?? "string");
  await writeOutput(output, flags, (write, task) =>
    flags.raw && typeof text === "string"
      ? write(`${text}\n`)
      : new TextWriter(write, syntax, task).document(selection),
  );
}

async function writeValues(
  { value }: Selection,
  format: Format,
  output: string,
  flags: GetFlags,
): Promise<void> {
  if (format === "parquet") {
    const table = tableOf(value, "Parquet");
    return writeOutput(output, flags, async (write, task) => {
      for await (const chunk of table.parquetChunks(task)) await write(chunk);
    });
  }
  const { header, escapeFormulas, quiet } = flags;
  const given = flags.delimiter ?? (endingOf(output) === "tsv" ? "tab" : ",");
  const delimiter = given === "tab" || given === "\\t" ? "\t" : given;
  const data = arrayOrTable(Table.is(value) ? value.expand() : value, format === "csv" ? "CSV" : ".npy");
  await writeOutput(output, flags, async (write, task) => {
    const chunks =
      format === "csv"
        ? csvChunks(data, { ...task, delimiter, header, escapeFormulas })
        : npyChunks(data, task);
    for await (const chunk of chunks) await write(chunk);
  });
  const arrays = NDArray.is(data) ? [data] : data.columns.map((column) => column.data);
  if (format === "npy" && !quiet && arrays.some((array) => NDArray.is(array) && array.hasMask))
    warn(
      ".npy cannot hold the mask, so masked values are as stored; an array's path with .mask added gives it",
    );
}
