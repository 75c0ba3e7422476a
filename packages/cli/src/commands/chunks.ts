import { type Command, InvalidArgumentError, Option } from "commander";
import { examples, forceOption, lazily, opensFiles } from "../terminal/options.ts";

export function addIndex(program: Command): void {
  const command = program
    .command("index")
    .summary("describe the arrays of files as a Zarr store, for Dask and xarray")
    .description(
      "Write kerchunk references to the arrays of ASDF files and the images of FITS files, from their trees and headers. Zarr then reads the files where they lie.",
    )
    .argument("[files...]", "paths or URLs; with none, or with -, standard input lists them, one to a line")
    .option("-o, --output <file>", "write to a file, not to standard output")
    .addOption(forceOption())
    .option("--stack", "join the files along a new first axis (default: each of several is a group)")
    .option("--lz4", "describe lz4 blocks too, under the codec id asdf_lz4, which the reader must register")
    .option(
      "--array <path>",
      "take only this array, such as roman/data or SCI; it can be repeated",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .addHelpText(
      "after",
      examples("index image.asdf -o refs.json", "index --stack --array roman/data -o refs.json < files.txt"),
    )
    .action(lazily(async () => (await import("../actions/zarr-index.ts")).index));
  opensFiles(command, { validate: false, fits: false });
}

/** The flags of `convert` that put arrays in chunks, and take them out. */
export function chunkOptions(): Option[] {
  return [
    new Option(
      "--chunks <lengths>",
      "store arrays in chunks, in the order of their axes: ROWSxCOLUMNS; or none",
    ).argParser(parseChunks),
    new Option("--no-chunks", "the same as --chunks none"),
  ];
}

function parseChunks(text: string): number[] | false {
  if (text === "none") return false;
  if (/^[1-9]\d*(?:[x,][1-9]\d*)*$/.test(text)) return text.split(/[x,]/).map(Number);
  throw new InvalidArgumentError("It must be lengths such as 256x256, or none.");
}
