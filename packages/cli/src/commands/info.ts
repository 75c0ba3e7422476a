import { type Command, Option } from "commander";
import { examples, jsonOption, lazily, opensFiles, parseCount } from "../terminal/options.ts";

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("show a file's tree, without reading its arrays")
    .argument("<file>")
    .option("--max-rows <count>", 'the most lines of the tree, or "none"', parseCount, 48)
    .option("--max-cols <count>", 'the most characters in a line, or "none"', parseCount)
    .addOption(new Option("--show-values").default(true).hideHelp())
    .option("--no-show-values", "leave out the values of scalars")
    .option("-b, --blocks", "also list the blocks")
    .addOption(jsonOption())
    .addHelpText("after", examples("info observation.asdf", "info --max-rows none --blocks observation.asdf"))
    .action(lazily(async () => (await import("../actions/info.ts")).info));
  opensFiles(command);
}
