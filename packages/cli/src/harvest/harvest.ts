import { readFileSync } from "node:fs";
import {
  type AnyFile,
  type CommandContext,
  findModels,
  formatOfName,
  formatPath,
  isAsdfError,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Column, Table } from "@asdf-ts/ext-table";
import { findWcs } from "@asdf-ts/ext-wcs";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { type Cell, Cells, columnOf } from "./cells.ts";
import { matchesOf, parsePattern } from "./patterns.ts";

interface HarvestFlags {
  key: ReturnType<typeof parsePattern>[];
  footprint?: boolean;
  from?: string;
  jobs: number;
  output: string;
  format?: string;
  force?: boolean;
}

const OWN_COLUMNS = ["file", "error", "footprint"];

function parseArguments(args: string[]): [files: string[], flags: HarvestFlags] {
  const parseJobs = (text: string): number => {
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError("It must be a whole number above 0.");
  };
  const command = new Command("harvest")
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`asdf-ts: ${text}`) })
    .argument("[files...]")
    .option(
      "-k, --key <patterns...>",
      "",
      (text, all: HarvestFlags["key"]) => [...all, parsePattern(text)],
      [],
    )
    .option("--footprint")
    .option("--from <list>")
    .option("-j, --jobs <count>", "", parseJobs, 8)
    .option("-o, --output <file>", "", "-")
    .option("--format <format>")
    .option("-f, --force")
    .parse(args, { from: "user" });
  const flags = command.opts<HarvestFlags>();
  const listed =
    flags.from === undefined ? [] : readFileSync(flags.from === "-" ? 0 : flags.from, "utf8").split(/\r?\n/);
  const files = [...command.args, ...listed.filter((line) => line.trim() !== "")];
  if (files.length === 0)
    command.error("error: name the files first, before --key, or list them with --from");
  if (flags.key.length === 0 && !flags.footprint)
    command.error("error: choose values with --key, or --footprint");
  return [files, flags];
}

/** What has been gathered, by column. Each list has a place for every file. */
class Survey {
  readonly errors: Cell[];
  readonly footprints: (number[][] | undefined)[] = [];
  readonly values = new Map<string, Cell[]>();
  /** For each column, the first row that has it and its place there, which give the columns their order. */
  readonly #firsts = new Map<string, [row: number, place: number]>();
  readonly #cells = new Cells();
  readonly #flags: HarvestFlags;

  constructor(count: number, flags: HarvestFlags) {
    this.errors = Array(count).fill(null);
    this.#flags = flags;
  }

  async add(row: number, file: AnyFile): Promise<void> {
    const closed = new Set((await findModels(file)).flatMap(({ node, wcs }) => (wcs === node ? [node] : [])));
    const around = file.container?.tree;
    const roots = [file.tree, around, (around ?? file.tree).hdus];
    const matches = this.#flags.key.flatMap((pattern) => matchesOf(roots, pattern, closed));
    for (const [place, match] of matches.entries()) {
      const path = formatPath(match.path);
      const name = this.#cells.text(OWN_COLUMNS.includes(path) ? `tree.${path}` : path);
      const column = this.values.get(name) ?? Array(this.errors.length).fill(null);
      column[row] = this.#cells.of(match);
      this.values.set(name, column);
      if (row < (this.#firsts.get(name)?.[0] ?? Infinity)) this.#firsts.set(name, [row, place]);
    }
    if (this.#flags.footprint) this.footprints[row] = (await findWcs(file))?.footprint({ frame: "icrs" });
  }

  fail(row: number, error: unknown): void {
    this.errors[row] = this.#cells.text(String(Object(error).message ?? error));
  }

  columns(warn: (reason: string) => void): AnyColumn[] {
    const order = [...this.#firsts].sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1]);
    const columns = order.map(([name]) => columnOf(name, this.values.get(name) as Cell[], warn));
    if (!this.#flags.footprint) return columns;
    const corners = this.errors.map((_, row) => this.footprints[row] ?? Array(4).fill([null, null]));
    return [
      ...columns,
      new Column("footprint", NDArray.from(corners, undefined, { datatype: "float64" }), { unit: "deg" }),
    ];
  }
}

export async function harvest(args: string[], context: CommandContext): Promise<number> {
  let files: string[];
  let flags: HarvestFlags;
  try {
    [files, flags] = parseArguments(args);
  } catch (error) {
    if (error instanceof CommanderError) return 2;
    throw error;
  }
  const { output, force, format = output === "-" ? "csv" : formatOfName(output) } = flags;
  await context.checkOutput(output, { format, force });
  const survey = new Survey(files.length, flags);
  await context.withProgress("harvesting", async (onProgress) => {
    let [next, done] = [0, 0];
    const lane = async (): Promise<void> => {
      for (let row = next++; row < files.length; row = next++) {
        try {
          // Tags that no plugin knows are as good as any others here.
          const file = await context.openAny(files[row], { asStored: true, onWarning(): void {} });
          await survey.add(row, file).finally(() => file.close());
        } catch (error) {
          survey.fail(row, isAsdfError(error) ? error.at({ file: files[row] }) : error);
        }
        onProgress?.({ done: ++done, total: files.length });
      }
    };
    await Promise.all(Array.from({ length: Math.min(flags.jobs, files.length) }, lane));
  });
  const warn = (reason: string): void => context.tell(`asdf-ts: warning: ${reason}`);
  if (flags.key.length > 0 && survey.values.size === 0) warn("no file has a value that --key matches");
  const table = new Table([
    new Column("file", files),
    ...survey.columns(warn),
    columnOf("error", survey.errors, warn),
  ]);
  await context.exportTo(format === "asdf" ? { survey: table } : table, output, {
    format,
    force,
    ...(format === "parquet" && { timestamps: true }),
  });
  const failures = survey.errors.filter((error) => error !== null).length;
  context.tell(
    `Wrote ${files.length} ${files.length === 1 ? "row" : "rows"}${failures > 0 ? `, of which ${failures} with an error` : ""}`,
  );
  return 0;
}
