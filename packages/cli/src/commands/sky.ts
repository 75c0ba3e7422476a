import { type Command, Option } from "commander";
import {
  collect,
  examples,
  forceOption,
  jsonOption,
  lazily,
  opensFiles,
  parseNumber,
} from "../terminal/options.ts";

const FRAMES = ["icrs", "fk5", "fk4", "galactic", "supergalactic", "ecliptic"];

function imageCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument("<file>")
    .argument("[path]", "the image or its HDU (default: the main data)")
    .addOption(
      new Option("--frame <name>", "the sky frame of positions (default: the image's own)").choices(FRAMES),
    )
    .option("--key <letter>", "use this alternate WCS of a FITS header")
    .addOption(jsonOption());
}

export function addWcs(program: Command): void {
  const command = imageCommand(program, "wcs")
    .summary("say where an image is on the sky, and convert points")
    .description(
      "Print an image's frames, centre, scale and footprint, or convert points. Pixels count from 0, x first, in FITS too.",
    )
    .option(
      "--pixel <x,y>",
      "convert a pixel to world coordinates, in the file's order of axes; may be repeated",
      collect,
    )
    .option(
      "--world <ra,dec>",
      "convert world coordinates, the longitude before the latitude, or sexagesimal text, to a pixel; may be repeated",
      collect,
    )
    .addOption(
      new Option(
        "--csv <file>",
        "convert each row of this file, or of - for stdin, and print it with the results",
      ).conflicts(["pixel", "world"]),
    )
    .addOption(
      new Option("--to <side>", "what to convert the rows to").choices(["world", "pixel"]).default("world"),
    )
    .option(
      "--columns <names>",
      "the columns to convert (default: those named as the axes, or else the first)",
    )
    .option("--exact", "solve for pixels, even if the file has a fitted inverse")
    .option("--no-bounding-box", "also convert points outside the bounding box")
    .addHelpText(
      "after",
      examples(
        "wcs roman_cal.asdf",
        'wcs image.fits SCI --pixel 100,200 --world "22:08:37.7 -28:29:51"',
        "wcs roman_cal.asdf --csv stars.csv --to pixel --exact > placed.csv",
      ),
    )
    .action(lazily(async () => (await import("../actions/wcs.ts")).wcs));
  opensFiles(command);
}

export function addCutout(program: Command): void {
  const command = imageCommand(program, "cutout")
    .summary("cut out a part of an image, with its coordinates")
    .description(
      "Cut every array on an image's grid, keep the metadata, and shift the WCS. Other large arrays are left out. Only the part is read, from a URL too.",
    )
    .option("--at <ra,dec>", "the centre on the sky, in degrees or sexagesimal")
    .addOption(new Option("--pixel <x,y>", "the centre in pixels, from 0").conflicts("at"))
    .addOption(
      new Option(
        "--csv <file>",
        "many centres: columns ra and dec, or x and y, and optionally name and size",
      ).conflicts(["at", "pixel"]),
    )
    .option("--size <size>", "pixels or an angle: 50, 61x41 (width x height), 30arcsec or 2x1arcmin")
    .option(
      "--arrays <paths>",
      "cut only these arrays or HDUs, such as roman.data,roman.dq; may be repeated",
      collect,
    )
    .option("--pad", "fill a window that goes over the edge, in place of trimming it")
    .option(
      "-o, --output <file>",
      "a name that ends in .asdf or .fits, or for the image alone in .png, .npy or the like; with --csv, {} in it stands for each row's name or number",
    )
    .option("--to <format>", "the format, whatever the name")
    .option(
      "--tolerance <pixels>",
      "how far a FITS header fitted to a GWCS may be off (default: 1e-9 degree, or failing that 0.001)",
      parseNumber,
    )
    .addOption(forceOption())
    .addHelpText(
      "after",
      examples(
        "cutout https://example.org/roman_cal.asdf --at 332.1569,-28.4976 --size 61x41 -o cut.asdf",
        'cutout image.fits --at "22:08:37.7 -28:29:51" --size 30arcsec -o cut.png',
        'cutout roman_cal.asdf --csv stars.csv --size 25 -o "stamps/{}.fits"',
      ),
    )
    .action(lazily(async () => (await import("../actions/cutout.ts")).cutout));
  opensFiles(command);
}
