import type { Command } from "commander";
import { examples, lazily, opensFiles } from "../terminal/options.ts";

export function addEdit(program: Command): void {
  const command = program
    .command("edit")
    .summary("edit a file's tree in $EDITOR")
    .description(
      "Edit a file's YAML in $EDITOR. The blocks are kept as they are. An invalid edit leaves the file alone, and is kept in a file whose name is shown.",
    )
    .argument("<file>", "a file on disk")
    .option("--resume <draft>", "start from the text of an edit that was kept")
    .addHelpText("after", examples("edit observation.asdf"))
    .action(lazily(async () => (await import("../actions/edit.ts")).edit));
  opensFiles(command, { fits: false });
}
