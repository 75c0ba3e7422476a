import { DEFAULT_LIMITS, type Limits, STANDARD_VERSIONS } from "@asdf-ts/core";
import { type Command, InvalidArgumentError, Option } from "commander";

/** The flags that every command takes. */
export interface GlobalFlags {
  project?: string;
  quiet?: boolean;
  verbose?: boolean;
}

/** The flags of a command that opens files: see {@link opensFiles}. */
export interface OpenFlags extends GlobalFlags {
  validate?: boolean;
  allowOutside?: boolean;
  limit?: Partial<Limits>;
  schemas?: string[];
  fits?: boolean;
}

/** The flags of a command that writes a file. */
export interface OutputFlags extends OpenFlags {
  output?: string;
  force?: boolean;
}

/** The flag of a command that reports. */
export interface JsonFlag {
  json?: boolean;
}

/** An action that imports its code when it runs. That code gets the arguments, then all flags, global ones too. */
export function lazily(
  load: () => Promise<(...args: never[]) => Promise<void>>,
): (this: Command) => Promise<void> {
  return async function (this: Command): Promise<void> {
    await (await load())(...([...this.processedArgs, this.optsWithGlobals()] as never[]));
  };
}

/** Text for `addHelpText("after", …)`. Each line is what follows `asdf-ts`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  asdf-ts ${line}`).join("\n")}`;
}

/** Adds the flags that say how files are opened. */
export function opensFiles(command: Command, { validate = true, fits = true } = {}): Command {
  const options = [
    validate && new Option("--no-validate", "do not check the tree against its schemas"),
    fits && new Option("--fits", "read a FITS file's HDUs, even if it holds an ASDF tree"),
    schemasOption(),
    new Option("--allow-outside", "let a file use files outside its folder, or off its origin"),
    new Option("--limit <name=count>", `change one of ${Object.keys(DEFAULT_LIMITS).join(", ")}`).argParser(
      parseLimit,
    ),
  ];
  for (const option of options) if (option) command.addOption(option.helpGroup("Opening files:"));
  return command;
}

export function schemasOption(): Option {
  return new Option(
    "--schemas <dir>",
    "also use the schemas in this folder, wheel or Python environment (or set ASDF_TS_SCHEMA_PATH)",
  ).argParser(collect);
}

export function standardOption(description: string): Option {
  return new Option("--standard <version>", description).choices(STANDARD_VERSIONS);
}

export function jsonOption(): Option {
  return new Option("--json", "report as JSON");
}

export function forceOption(): Option {
  return new Option("-f, --force", "overwrite the output if it exists");
}

/** Lets a flag be given many times. */
export function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

/** A whole number, or `none` for no bound. */
export function parseCount(text: string): number {
  if (/^(none|all|inf|infinity)$/i.test(text)) return Infinity;
  const count = parseNumber(text);
  if (Number.isInteger(count) && count >= 0) return count;
  throw new InvalidArgumentError('It must be a whole number, or "none".');
}

export function parseNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a number.");
}

function parseLimit(text: string, previous: Partial<Limits> = {}): Partial<Limits> {
  const [, name = "", count = ""] = /^(?:limits\.)?(\w+)=(.*)$/.exec(text) ?? [];
  if (Object.hasOwn(DEFAULT_LIMITS, name)) return { ...previous, [name]: parseCount(count) };
  throw new InvalidArgumentError(
    `It must be NAME=COUNT, with one of ${Object.keys(DEFAULT_LIMITS).join(", ")}.`,
  );
}
