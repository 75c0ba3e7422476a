import type { Command } from "commander";
import { examples, jsonOption, lazily, schemasOption, standardOption } from "../terminal/options.ts";

export function addExtensions(program: Command): void {
  program
    .command("extensions")
    .description("list the plugins in order of precedence, with what they shadow and what failed to load")
    .option("-s, --summary", "one line for each plugin")
    .option("-t, --tags-only", "list each plugin's tags in place of its extensions")
    .addOption(standardOption("the version of the standard under which precedence is judged"))
    .addOption(schemasOption())
    .addOption(jsonOption())
    .addHelpText("after", examples("extensions --summary", "extensions --project ./pipeline"))
    .action(lazily(async () => (await import("../actions/extensions.ts")).extensions));
}

export function addTags(program: Command): void {
  program
    .command("tags")
    .description("list the tags that are known")
    .option("-d, --display-classes", "also show each tag's package and classes")
    .addOption(standardOption("list those that a file of this version of the standard can use"))
    .addOption(schemasOption())
    .addOption(jsonOption())
    .addHelpText("after", examples("tags --display-classes", "tags --schemas ./schemas --json"))
    .action(lazily(async () => (await import("../actions/extensions.ts")).tags));
}
