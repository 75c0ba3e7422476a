import { type Command, Option } from "commander";
import { examples, lazily } from "../terminal/options.ts";

export function addCreatePlugin(program: Command): void {
  program
    .command("create-plugin")
    .description("make a plugin package that builds, passes its tests and is discovered")
    .argument("<name>", "the package's name, which may have a scope, or a path that ends in it")
    .addOption(
      new Option("--kind <kind>", "what it provides")
        .choices(["converter", "compressor", "command"])
        .default("converter"),
    )
    .option("--dir <dir>", "the folder to make, by default the name without its scope")
    .option("--vendor", "only fill the vendor folder of such a package, as a fresh clone needs")
    .addHelpText(
      "after",
      examples("create-plugin asdf-shapes", "create-plugin @lab/asdf-runs --kind compressor"),
    )
    .action(lazily(async () => (await import("../scaffold/create-plugin.ts")).createPlugin));
}
