import { type Command, InvalidArgumentError } from "commander";
import { examples, lazily } from "../terminal/options.ts";

export function addView(program: Command): void {
  program
    .command("view")
    .description("look at a file in your browser; without one, drop files on the page")
    .argument("[file]")
    .option("-p, --port <number>", "the port to listen on (default: any free one)", parsePort)
    .option("--no-open", "print the URL, and start no browser")
    .option("--allow-outside", "let the file use external blocks outside its folder")
    .addHelpText("after", examples("view observation.asdf", "view --no-open --port 8080 image.fits", "view"))
    .action(lazily(async () => (await import("../view/view.ts")).view));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It must be a whole number up to 65535.");
}
