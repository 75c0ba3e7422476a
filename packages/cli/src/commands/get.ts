import { type Command, Option } from "commander";
import { examples, forceOption, lazily, opensFiles } from "../terminal/options.ts";

export function addGet(program: Command): void {
  const command = program
    .command("get")
    .summary("write a value, an array or a table as JSON, CSV, .npy or another format")
    .description(
      `Write a value, an array or a table, or a slice of it.

In JSON and YAML, integers keep all their digits, a table is a list of rows, and masked values are null. An alias is copied, up to maxAliasExpansion, and a cycle is a $ref into the output. In JSON, a complex number is {real, imag}, a quantity {value, unit}, a time {value, format, scale}, a timestamp ISO 8601 text in UTC, and binary base64 text.`,
    )
    .argument("<file>")
    .argument(
      "[path]",
      'such as meta.filters[0], "data[10:20, ::2]" or SCI.header.BUNIT (default: the whole tree)',
    )
    .option("-o, --output <file>", "write to a file, not to standard output")
    .addOption(new Option("--format <format>", "by default, as the output's name ends, or else json"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .addOption(new Option("--yaml", "the same as --format yaml").implies({ format: "yaml" }))
    .addOption(forceOption())
    .option("--columns <names>", "the columns of a table to take, with commas between")
    .option("--flags", "name the quality flags that are set at the pixel that the path leads to")
    .option("-r, --raw", "JSON, YAML: write a lone string without quotes")
    .addOption(
      new Option(
        "--non-finite <spelling>",
        'JSON: NaN and infinities as "NaN" (the default), as null, or bare as Python reads them',
      ).choices(["string", "null", "bare"]),
    )
    .option("--delimiter <character>", 'CSV: what separates fields; "tab" for a tab')
    .option("--no-header", "CSV: leave out the line of names")
    .option("--no-escape-formulas", "CSV: put no ' before text that a spreadsheet would run")
    .addHelpText(
      "after",
      examples(
        "get observation.asdf meta.exposure --yaml",
        'get observation.asdf "data[:100, :100]" -o corner.npy',
        'get catalog.fits "hdus[1].data[:10]" --format csv --columns ra,dec',
        "get catalog.asdf sources -o sources.parquet",
      ),
    )
    .action(lazily(async () => (await import("../actions/get.ts")).get));
  opensFiles(command);
}
