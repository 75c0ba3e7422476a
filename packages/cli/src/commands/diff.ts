import { type Command, InvalidArgumentError } from "commander";
import { collect, examples, jsonOption, lazily, opensFiles, parseNumber } from "../terminal/options.ts";

function parseTolerance(text: string): number {
  if (parseNumber(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must not be negative.");
}

export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .summary("compare two files by value")
    .description(
      "Compare two files by value. The exit status is 0 if they are the same, 1 if they differ, and 2 after an error.",
    )
    .argument("<first>")
    .argument("<second>")
    .option(
      "-i, --ignore <path>",
      "leave out a path, in which * is any key and ** any keys; can be repeated",
      collect,
    )
    .option("--all", "also compare asdf_library and history.extensions")
    .option("--rtol <fraction>", "the relative tolerance for numbers", parseTolerance, 0)
    .option("--atol <amount>", "the absolute tolerance for numbers", parseTolerance, 0)
    .option("-m, --minimal", "say where the files differ, without the values")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "diff old.asdf new.asdf --rtol 1e-6 --ignore meta.date",
        'diff a.fits b.fits --ignore "**.CHECKSUM"',
      ),
    )
    .action(lazily(async () => (await import("../actions/diff.ts")).diff));
  opensFiles(command);
}
