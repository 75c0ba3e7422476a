import { UsageError } from "@asdf-ts/core";
import { Comparison, type Difference } from "../diff/comparison.ts";
import { Ignored } from "../diff/ignore.ts";
import type { Tolerance } from "../diff/values.ts";
import { withInput } from "../files/input.ts";
import { Exit } from "../terminal/exit.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { type Line, printAll, printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";

/** What says who wrote a file, and nothing of what it holds. */
const BOOKKEEPING = ["asdf_library", "history.extensions"];

const HEADINGS: Record<Exclude<Difference["kind"], "elements">, string> = {
  value: "the values differ",
  removed: "only in the first file",
  added: "only in the second file",
  tag: "the tags differ",
  shape: "the shapes differ",
  datatype: "the datatypes differ",
  "column-order": "the columns are in another order",
  block: "the blocks are not stored alike",
};

interface DiffFlags extends OpenFlags, JsonFlag, Tolerance {
  ignore?: string[];
  all?: boolean;
  minimal?: boolean;
}

export async function diff(firstName: string, secondName: string, flags: DiffFlags): Promise<void> {
  if (firstName === "-" && secondName === "-")
    throw new UsageError("bad-option", "only one of the files can be standard input");
  const ignored = Ignored.parse([...(flags.all ? [] : BOOKKEEPING), ...(flags.ignore ?? [])]);
  const differences = await withInput(firstName, flags, (first) =>
    withInput(secondName, flags, (second) =>
      withProgress("comparing", flags, (onProgress) =>
        new Comparison([first, second], { rtol: flags.rtol, atol: flags.atol, onProgress }).differences(
          ignored,
        ),
      ),
    ),
  );
  if (flags.json) await printJson({ same: differences.length === 0, differences });
  else await printAll(differences.flatMap((difference) => linesOf(difference, flags)));
  if (differences.length > 0) throw new Exit(1);
}

function headingOf({ kind, elements }: Difference): string {
  if (!elements) return HEADINGS[kind as keyof typeof HEADINGS];
  const { count, total, greatest, index } = elements;
  const size = greatest > 0 ? `, by up to ${Number(greatest.toPrecision(6))}` : "";
  return `${count} of ${total} elements ${count === 1 ? "differs" : "differ"}${size}; first at [${index.join(", ")}]`;
}

function linesOf(difference: Difference, { minimal }: DiffFlags): Line[] {
  const { path, first, second } = difference;
  const lines: Line[] = [[["bold", path], `: ${headingOf(difference)}`]];
  if (!minimal && first !== undefined) lines.push([["red", `< ${first}`]]);
  if (!minimal && second !== undefined) lines.push([["green", `> ${second}`]]);
  return lines;
}
