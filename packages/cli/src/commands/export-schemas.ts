import type { Command } from "commander";
import { examples, lazily } from "../terminal/options.ts";

export function addExportSchemas(program: Command): void {
  program
    .command("export-schemas")
    .description("write a plugin's schemas and manifest as YAML files, or as a Python package")
    .argument("<module>", "the path of a module whose default export is the plugin, or an installed package")
    .requiredOption("-o, --output <dir>", "the folder to write to")
    .option("--python", "write a Python package that `pip install` makes known to Python's asdf")
    .option("-f, --force", "overwrite files whose content has changed")
    .addHelpText(
      "after",
      examples("export-schemas ./wells.js -o resources", "export-schemas asdf-wells -o python --python"),
    )
    .action(lazily(async () => (await import("../actions/export-schemas.ts")).writeSchemas));
}
