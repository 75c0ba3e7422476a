import { type Command, Option } from "commander";
import { examples, jsonOption, lazily, opensFiles, parseCount } from "../terminal/options.ts";

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .summary("show a file's tree, without reading its arrays")
    .description(
      "Show the tree of each file, or a part of it, without reading arrays. asdf_library and history take one line each, unless they are asked for or there is no limit to the rows.",
    )
    .usage("[options] <file...> [path]")
    .argument("<file...>", "a last one that names no file is a path in the tree, as for get")
    .option("--path <path>", "the same, for a path that could be taken for a file")
    .option("--max-rows <count>", 'the most lines of the tree, or "none"', parseCount, 48)
    .option("--max-cols <count>", 'the most characters in a line, or "none"', parseCount)
    .addOption(new Option("--show-values").default(true).hideHelp())
    .option("--no-show-values", "leave out the values of scalars")
    .option("-b, --blocks", "also list the blocks")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "info observation.asdf",
        "info *.asdf roman.meta.exposure",
        "info --max-rows none --blocks observation.asdf",
      ),
    )
    .action(lazily(async () => (await import("../actions/info.ts")).info));
  opensFiles(command);
}
