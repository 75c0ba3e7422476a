import { COLOR_MAPS, type Range, STRETCHES } from "@asdf-ts/ext-formats/image";
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  examples,
  forceOption,
  jsonOption,
  lazily,
  opensFiles,
  parseCount,
  parseNumber,
} from "../terminal/options.ts";

const MAX_SIDE = 8192;

/** `1,99`, or `98` for the middle 98 percent. */
function parsePercentiles(text: string): Range {
  const numbers = text.split(",").map(parseNumber);
  const [low, high] = numbers.length === 1 ? [50 - numbers[0] / 2, 50 + numbers[0] / 2] : numbers;
  if (numbers.length <= 2 && low >= 0 && low < high && high <= 100) return [low, high];
  throw new InvalidArgumentError("It must be LOW,HIGH from 0 to 100, or one percentage.");
}

function parseSide(text: string): number {
  const side = parseCount(text);
  if (side >= 1 && side <= MAX_SIDE) return side;
  throw new InvalidArgumentError(`It must be from 1 to ${MAX_SIDE}.`);
}

export function addPreview(program: Command): void {
  const command = program
    .command("preview")
    .summary("draw an image as a PNG")
    .description(
      "Draw an image, or the first plane of a cube, as a PNG. NaN is magenta, and masked pixels are cyan.",
    )
    .argument("<file>")
    .argument("[path]", "the array, or a slice of it (default: the file's main image)")
    .option("-o, --output <file>", "where to write, or - for standard output (default: NAME.png)")
    .addOption(forceOption())
    .option(
      "--percentiles <low,high>",
      "the percentiles at the ends of the colours",
      parsePercentiles,
      [0.5, 99.5],
    )
    .option("--min <value>", "the value at the low end, in place of its percentile", parseNumber)
    .option("--max <value>", "the value at the high end, in place of its percentile", parseNumber)
    .addOption(new Option("--stretch <name>", "how values are spread").choices(STRETCHES).default("linear"))
    .addOption(new Option("--colormap <name>", "the colours").choices(COLOR_MAPS).default("heat"))
    .addOption(
      new Option("--origin <side>", "where the first row goes").choices(["lower", "upper"]).default("lower"),
    )
    .option("--size <pixels>", "the longest side; a larger image is averaged down", parseSide, 2048)
    .addOption(
      new Option(
        "--grid [frame]",
        "draw a grid of sky coordinates (default: in the image's own frame)",
      ).choices(["icrs", "fk5", "fk4", "galactic", "supergalactic", "ecliptic"]),
    )
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "preview image.fits -o image.png --stretch asinh --grid",
        'preview cube.asdf "data[12]" -o plane.png --colormap gray',
      ),
    )
    .action(lazily(async () => (await import("../actions/preview.ts")).preview));
  opensFiles(command);
}
