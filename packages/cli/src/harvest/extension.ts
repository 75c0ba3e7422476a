import { type Command, type Extension, VERSION } from "@asdf-ts/core";

const harvest: Command = {
  summary: "collect values from many files into one table",
  usage: "FILES... --key PATTERN... -o OUTPUT",
  help: `It writes a row for each file, and reads only trees. A file that cannot be read gets its error in the column "error".

  -k, --key <patterns...>  paths, in which * is any part of a key and ** any keys; a map gives all the values in it.
                           A pattern that matches nothing from the root is looked for further down
  --footprint              add the corners of the main image, as ICRS degrees
  --from <list>            also take the files named in this list, one to a line, or in - for standard input
  -j, --jobs <count>       how many files are read at once (default: 8)
  -o, --output <file>      a name that ends in .parquet, .csv, .asdf, .fits or as another format (default: CSV on standard output)
  --format <format>        the format, whatever the name
  -f, --force              overwrite the output if it exists

Example:
  asdf-ts harvest *_cal.asdf --key "meta.exposure.*" meta.instrument --footprint -o survey.parquet`,
  run: async (args, context) => (await import("./harvest.ts")).harvest(args, context),
};

/** `harvest` uses only what any plugin's command can. It needs Node, so it comes with the command and not the library. */
export const harvestExtension: Extension = {
  extensionUri: "asdf://asdf-ts/cli/extensions/harvest-1.0.0",
  package: { name: "@asdf-ts/cli", version: VERSION },
  contributes: { commands: { harvest } },
};
