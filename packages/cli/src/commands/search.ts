import { type Command, Option } from "commander";
import { examples, jsonOption, lazily, opensFiles, parseCount } from "../terminal/options.ts";

export function addSearch(program: Command): void {
  const command = program
    .command("search")
    .summary("find nodes by key, type or value")
    .description(
      "Find the nodes that match all that is given. Patterns are regular expressions, in any case.",
    )
    .argument("<file>")
    .argument("[key]", "the same as --key")
    .option("-k, --key <pattern>", "match keys and FITS keywords")
    .option("-t, --type <pattern>", "match tags, and types as info names them")
    .option("--value <pattern>", "match the text of scalars")
    .option("-F, --fixed", "take patterns as plain text")
    .option("--max-rows <count>", "the most matches to show", parseCount)
    .option("--max-cols <count>", 'the most characters in a line, or "none" (default: 120)', parseCount)
    .addOption(new Option("--show-values").default(true).hideHelp())
    .option("--no-show-values", "leave out the values")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("search observation.asdf exposure", "search observation.asdf --type NDArray --json"),
    )
    .action(lazily(async () => (await import("../actions/search.ts")).search));
  opensFiles(command);
}
