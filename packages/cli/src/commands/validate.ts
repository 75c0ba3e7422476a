import type { Command } from "commander";
import { examples, jsonOption, lazily, opensFiles } from "../terminal/options.ts";

export function addValidate(program: Command): void {
  const command = program
    .command("validate")
    .summary("check trees, blocks and checksums")
    .description(
      "Check each file's tree against its schemas, its blocks and HDUs against their checksums, and its arrays against their blocks. The exit status is 1 if any file fails.",
    )
    .argument("<files...>")
    .option("--custom-schema <schema>", "one more schema for the whole tree: a path or a URI")
    .option("--strict", "fail on a tag that no plugin or schema folder defines, and on missing frames")
    .option("--skip-block-validation", "check the tree alone")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("validate *.asdf", "validate --schemas ./schemas --custom-schema survey.yaml night1.asdf"),
    )
    .action(lazily(async () => (await import("../actions/validate.ts")).validate));
  opensFiles(command, { validate: false });
}
