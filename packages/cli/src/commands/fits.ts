import { type Command, InvalidArgumentError, Option } from "commander";
import { examples, forceOption, lazily, parseNumber } from "../terminal/options.ts";

type Action = keyof typeof import("../actions/fits.ts");

const HDU = "a position from 0, NAME, or NAME,VERSION";

function subcommand(
  parent: Command,
  usage: string,
  action: Action,
  description: string,
  output = "the file itself",
): Command {
  return parent
    .command(usage)
    .description(description)
    .option("-o, --output <file>", `where to write, or - for standard output (default: ${output})`)
    .addOption(forceOption())
    .action(lazily(async () => (await import("../actions/fits.ts"))[action]));
}

/** The commands that change a FITS file's cards and its list of HDUs. */
export function addFitsEdits(program: Command): void {
  const hduOption = (): Option => new Option("--hdu <hdu>", HDU).default("0");
  const card = program
    .command("card")
    .description("set or delete a card of a FITS header")
    .addHelpText(
      "after",
      examples(
        'card set image.fits OBJECT "M 31" --comment target',
        "card delete image.fits AIRMASS --hdu SCI",
      ),
    );
  subcommand(
    card,
    "set <file> <keyword> <value>",
    "setCard",
    "change or add a card; T, F and numbers are taken as such",
  )
    .addOption(hduOption())
    .option("--comment <text>", "the card's comment (default: the one that it has)")
    .option("--string", "take the value as text, whatever it looks like");
  subcommand(
    card,
    "delete <file> <keywords...>",
    "deleteCards",
    "remove every card with these keywords",
  ).addOption(hduOption());

  const hdu = program
    .command("hdu")
    .description("extract, remove or append HDUs of a FITS file")
    .addHelpText(
      "after",
      `\nAn HDU is ${HDU}.\n${examples("hdu extract cal.fits SCI -o sci.fits", "hdu remove cal.fits ERR,2 5", "hdu append cal.fits catalog.fits 1")}`,
    );
  subcommand(
    hdu,
    "extract <file> <hdus...>",
    "extractHdus",
    "write these HDUs as a file of their own",
    "NAME_extracted.fits",
  );
  subcommand(hdu, "remove <file> <hdus...>", "removeHdus", "take these HDUs out");
  subcommand(
    hdu,
    "append <file> <from> [hdus...]",
    "appendHdus",
    "add HDUs of another file (default: all but an empty primary one)",
  );
}

/** The flags of `convert` that say how FITS images are compressed. */
export function tileOptions(): Option[] {
  return [
    new Option("--tile <WxH>", "for FITS, the size of a tile (default: one row)").argParser(parseTile),
    new Option(
      "--quantize <levels>",
      "for FITS, lossy: round floats to this many steps in a deviation of the noise",
    ).argParser(parseNumber),
  ];
}

/** The lengths in C order. */
function parseTile(text: string): number[] {
  if (/^[1-9]\d*(?:x[1-9]\d*)*$/.test(text)) return text.split("x").map(Number).reverse();
  throw new InvalidArgumentError("It must be lengths such as 100x100.");
}
