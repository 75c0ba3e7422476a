import { type Command, Option } from "commander";
import {
  examples,
  forceOption,
  lazily,
  opensFiles,
  parseNumber,
  standardOption,
} from "../terminal/options.ts";
import { chunkOptions } from "./chunks.ts";
import { tileOptions } from "./fits.ts";

type Action = "explode" | "implode" | "toYaml" | "defragment";

function resolveOption(): Option {
  return new Option("-r, --resolve-references", "replace each $ref by what it points to");
}

function compressOption(more = ""): Option {
  return new Option(
    "-c, --compress <label>",
    `zlib, bzp2, lz4, zstd, blsc, a plugin's label, or none${more} (default: keep)`,
  );
}

function addRewrite(program: Command, name: string, action: Action, output: string): Command {
  const command = program
    .command(name)
    .argument("<file>")
    .option("-o, --output <file>", `where to write, or - for standard output (default: ${output})`)
    .addOption(forceOption())
    .addOption(resolveOption())
    .action(lazily(async () => (await import("../actions/rewrite.ts"))[action]));
  return opensFiles(command, { fits: action !== "defragment" });
}

/** The commands that write the same tree in another layout. */
export function addRewrites(program: Command): void {
  addRewrite(program, "explode", "explode", "NAME_exploded.asdf")
    .description("write the tree as plain YAML, and each array as a file of its own")
    .addHelpText("after", examples("explode observation.asdf -o parts/observation.asdf"));
  addRewrite(program, "implode", "implode", "NAME_all.asdf")
    .description("write one file that holds all arrays as blocks")
    .addHelpText("after", examples("implode parts/observation.asdf -r -o observation.asdf"));
  addRewrite(program, "to-yaml", "toYaml", "NAME.yaml")
    .alias("to_yaml")
    .description("write a file as YAML alone, with its arrays inline")
    .addHelpText("after", examples("to-yaml small.asdf -o -"));
  addRewrite(program, "defragment", "defragment", "the file itself")
    .description("rewrite a file without its padding and unused blocks")
    .addOption(compressOption())
    .addHelpText(
      "after",
      examples("defragment observation.asdf", "defragment observation.asdf -c zlib -o small.asdf"),
    );
}

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("change a file's format, compression or version of the standard")
    .argument("<input>")
    .argument(
      "<output>",
      "a name that ends in .asdf, .fits, .fz, .yaml or as another format, with .gz to gzip it; or -",
    )
    .addOption(new Option("--to <format>", "the format, whatever the name"))
    .addOption(compressOption("; for FITS images rice, gzip, gzip2 or none"))
    .addOption(new Option("--compression <label>").hideHelp())
    .option("--level <number>", "the level of compression", parseNumber)
    .addOption(standardOption("the version of the standard to write"))
    .addOption(
      new Option("--storage <storage>", "where all arrays go").choices(["internal", "external", "inline"]),
    )
    .option("--checksums", "give every block or HDU a checksum")
    .option("--no-checksums", "write no new checksums")
    .addOption(
      new Option(
        "--fit-wcs [pixels]",
        "to FITS: give the images a TAN-SIP header that is this close to their GWCS",
      )
        .preset("0.01")
        .argParser(parseNumber),
    )
    .option("--tree", "from ASDF in FITS, take the tree and its arrays, not the HDUs")
    .addOption(resolveOption())
    .addOption(forceOption())
    .addHelpText(
      "after",
      examples(
        "convert image.fits image.asdf",
        "convert old.asdf new.asdf --standard 1.6.0 --compress lz4",
        "convert image.fits image.fits.fz --quantize 4",
        "convert image.asdf chunked.asdf --chunks 256x256 --compress zlib",
        "convert roman_cal.asdf roman_cal.fits --fit-wcs 0.001",
        "convert jw_cal.fits cal.asdf --tree",
      ),
    )
    .action(lazily(async () => (await import("../actions/convert.ts")).convert));
  for (const option of [...chunkOptions(), ...tileOptions()]) command.addOption(option);
  command.on("option:compression", (label) => command.setOptionValue("compress", label));
  opensFiles(command, { fits: false });
}
