import {
  checkOptions,
  dataOf,
  exportTo,
  type Format,
  findData,
  flagNames,
  isAsdfError,
  UsageError,
} from "@asdf-ts/core";
import { tableOf, timestampText, unwrapText } from "@asdf-ts/ext-formats/tools";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { checkEnding, checkPacking, endingOf, writerOf } from "../files/endings.ts";
import { type Input, withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, writeOutput, writing } from "../files/output.ts";
import { type Selection, select } from "../files/select.ts";
import { warn } from "../terminal/messages.ts";
import type { JsonFlag, OutputFlags } from "../terminal/options.ts";
import { parsePath, type Step } from "../values/path.ts";

interface GetFlags extends OutputFlags, JsonFlag {
  format?: string;
  raw?: boolean;
  columns?: string;
  flags?: boolean;
  yaml?: boolean;
  nonFinite?: string;
  delimiter?: string;
  header: boolean;
  escapeFormulas: boolean;
}

export async function get(name: string, path: string | undefined, flags: GetFlags): Promise<void> {
  const { output = "-" } = flags;
  const key = flags.format ?? (await formatOfOutput(output, flags));
  const format = await writerOf(key, flags);
  checkPacking(output);
  checkFlags(key, format, flags);
  const steps = parsePath(path ?? "");
  checkOverwrite(output, flags);
  if (format?.isBinary) checkBinaryOutput(output);
  await withInput(name, flags, async (input) => {
    try {
      const { value: chosen, float } = await (flags.flags ? selectFlags : select)(input, steps);
      const value =
        flags.columns === undefined
          ? chosen
          : (await tableOf(chosen, "--columns", input.settings)).select(flags.columns.split(","));
      const text = value instanceof Date ? timestampText(value) : unwrapText(value);
      if (flags.raw && typeof text === "string")
        return await writeOutput(output, flags, (write) => write(`${text}\n`));
      const { nonFinite, header, escapeFormulas } = flags;
      const given = flags.delimiter ?? (endingOf(output) === "tsv" ? "tab" : undefined);
      const delimiter = given === "tab" || given === "\\t" ? "\t" : given;
      const own = { format: key, nonFinite, delimiter, header, escapeFormulas, isFloat: float };
      const options = checkOptions("get", { ...input.settings, ...own }, Object.keys(own));
      await writing(output, flags, (target, task) => exportTo(value, target, { ...options, ...task }));
    } catch (error) {
      throw isAsdfError(error) ? error.at({ file: input.source.name }) : error;
    }
  });
}

async function formatOfOutput(output: string, flags: GetFlags): Promise<string> {
  const ending = endingOf(output);
  if (await writerOf(ending, flags)) return ending;
  await checkEnding(output, /^$/, 'the formats that "asdf-ts help get" lists', flags);
  if (ending !== "" && ending !== "txt" && !flags.quiet)
    warn(`${output}: .${ending} names no format, so this is JSON; --format chooses one`);
  return "json";
}

/** Refuses the flags that mean nothing in a format. */
function checkFlags(key: string, format: Format | undefined, flags: GetFlags): void {
  const takes = (option: string): boolean => format?.optionNames?.includes(option) ?? true;
  const uses: [flag: string, isGiven: boolean | undefined, applies: boolean, usualFormat: string][] = [
    ["--json", flags.json, key === "json", "json"],
    ["--yaml", flags.yaml, key === "yaml", "yaml"],
    ["--raw", flags.raw, /^(json|ya?ml)$/.test(key), "json or yaml"],
    ["--non-finite", flags.nonFinite !== undefined, takes("nonFinite"), "json"],
    ["--delimiter", flags.delimiter !== undefined, takes("delimiter"), "csv"],
    ["--no-header", !flags.header, takes("header"), "csv"],
    ["--no-escape-formulas", !flags.escapeFormulas, takes("escapeFormulas"), "csv"],
  ];
  for (const [flag, isGiven, applies, usual] of uses) {
    if (isGiven && !applies)
      throw new UsageError("bad-option", `${flag} is for ${usual}, and the format is ${key}`);
  }
}

/** The names of the flags that are set at one pixel of an image, or of its array of flags. */
async function selectFlags(input: Input, steps: Step[]): Promise<Selection> {
  const index = steps.at(-1);
  if (!Array.isArray(index) || !index.every((axis) => typeof axis === "number"))
    throw new UsageError("bad-option", '--flags needs the path of one pixel, such as "data[10, 20]"');
  const { value } = await select(input, steps.slice(0, -1));
  const found = await findData(input.file, steps.length > 1 ? value : undefined);
  const isInteger = /int|bool/.test(String(found?.array.datatype));
  const flags = found?.flags ?? (isInteger ? { array: found?.array } : undefined);
  if (!flags) throw new UsageError("no-flags", "no array of flags goes with this");
  const array = dataOf(flags.array) as NDArray<"uint32">;
  const bits = await array.get(...index.slice(index.length === found?.array.ndim ? -array.ndim : 0));
  return { value: bits === null ? null : flagNames(flags, bits), float: false };
}
