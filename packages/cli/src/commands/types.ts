import { type Command, InvalidArgumentError } from "commander";
import { examples, forceOption, lazily, opensFiles } from "../terminal/options.ts";

function parseName(text: string): string {
  if (/^[A-Z][\w$]*$/.test(text)) return text;
  throw new InvalidArgumentError("It must be an identifier that starts with a capital letter.");
}

export function addTypes(program: Command): void {
  const command = program
    .command("types")
    .summary("write TypeScript declarations for a schema, a manifest or sample files")
    .description(
      "Write TypeScript declarations of what a tree holds, for open<T> and load<T>. A tag that has a converter becomes its class. With several sample files, a key that some lack is optional.",
    )
    .argument("<source...>", "sample files; or the path or URI of one schema or manifest; or a tag")
    .option("-o, --output <file>", "write to a file, not to standard output")
    .addOption(forceOption())
    .option("--name <name>", "the main type's name (default: Tree, Tags, or the schema's)", parseName)
    .addHelpText(
      "after",
      examples(
        "types roman_cal.asdf -o roman.d.ts --name RomanFile",
        "types resources/manifests/datamodels-1.0.0.yaml -o datamodels.d.ts",
        "types asdf://example.org/schemas/camera-1.0.0 --schemas resources",
      ),
    )
    .action(lazily(async () => (await import("../actions/types.ts")).types));
  opensFiles(command);
}
