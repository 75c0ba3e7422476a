import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { exportTo, isAsdfError, type Target, UsageError } from "@asdf-ts/core";
import { isFitsName } from "@asdf-ts/ext-fits";
import type { TextRow } from "@asdf-ts/ext-table";
import { type CutOptions, type Cutout, Cutter, type PositionColumns, type SkyFrame } from "@asdf-ts/ext-wcs";
import { endingOf, writerOf } from "../files/endings.ts";
import { type Settings, withInput } from "../files/input.ts";
import { findColumns, openList, positionsIn } from "../files/lists.ts";
import {
  checkBinaryOutput,
  checkOverwrite,
  checkStoreOverwrite,
  defaultOutput,
  isSameFile,
  isUrl,
  writing,
} from "../files/output.ts";
import { select } from "../files/select.ts";
import { Exit, interruptible } from "../terminal/exit.ts";
import { reportError, tell } from "../terminal/messages.ts";
import type { JsonFlag, OutputFlags } from "../terminal/options.ts";
import { plural, printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { parsePath } from "../values/path.ts";

interface CutoutFlags extends OutputFlags, JsonFlag {
  at?: string;
  pixel?: string;
  csv?: string;
  size?: string;
  pad?: boolean;
  arrays?: string[];
  frame?: SkyFrame["name"] | "ecliptic";
  key?: string;
  to?: string;
  tolerance?: number;
}

/** One cutout to make. `line` is its place in the CSV. */
interface Job {
  output: string;
  /** Throws for a row that has no position. `own` is the sky frame of the image. */
  options(own: SkyFrame | undefined): CutOptions;
  line?: number;
}

export async function cutout(name: string, path: string | undefined, flags: CutoutFlags): Promise<void> {
  const usual = flags.to ?? (isFitsName(name) ? "fits" : "asdf");
  const { output = defaultOutput(name, `_cutout.${usual}`) } = flags;
  const format = output === "-" && !flags.to ? usual : await formatFor(output, flags);
  if (output === "-" && (flags.json || flags.csv)) {
    throw new UsageError("bad-option", "with --json or --csv, name a file for the output");
  }
  const jobs =
    flags.csv === undefined ? [singleJob(output, flags)] : await readJobs(flags.csv, output, flags);
  for (const job of jobs) checkOverwrite(job.output, flags);
  checkBinaryOutput(output);

  await withInput(name, flags, async (input) => {
    const { settings, source } = input;
    if (jobs.some((job) => isSameFile(job.output, source))) {
      throw new UsageError("bad-option", "a cutout cannot take the place of its image", {
        file: source.name,
      });
    }
    const array = path === undefined ? undefined : (await select(input, parsePath(path))).value;
    const cutter = await Cutter.open(input.file, {
      ...settings,
      array,
      // A comma before a number is that of an HDU's version, as in SCI,2.
      arrays: flags.arrays?.flatMap((paths) => paths.split(/,(?!\d+(?:,|$))/)),
      key: flags.key,
      place: { file: source.name },
    });
    const save = saver(format, settings, flags);
    if (flags.csv !== undefined) return cutAll(cutter, jobs, save, flags);
    const part = await cutter.cut(jobs[0].options(undefined)).catch((error) => {
      throw isAsdfError(error) ? error.at({ file: source.name }) : error;
    });
    await writing(output, flags, (target, { signal }) => save(part, target, signal));
    if (flags.json) return printJson({ ...reportOf(jobs[0], part), omitted: part.omitted });
    if (!flags.quiet)
      tell(
        `Wrote ${output}: ${part.size.join("×")} from pixel ${part.origin.join(", ")}`,
        ...leftOut(cutter),
      );
  });
}

/** ASDF and FITS hold all of a cutout, and any other format that can be written holds its image. */
async function formatFor(output: string, flags: CutoutFlags): Promise<string> {
  const format = flags.to?.toLowerCase() ?? endingOf(output);
  if (isFitsName(`.${format}`)) return "fits";
  if (await writerOf(format, flags)) return format;
  const reason = flags.to
    ? `no plugin can write the format "${flags.to}"`
    : "the name does not end in .asdf, .fits, .png or that of another format; give the format with --to";
  throw new UsageError("unknown-format", reason, { file: output });
}

function singleJob(output: string, { at, pixel, size, pad, frame }: CutoutFlags): Job {
  if ((at ?? pixel) === undefined || size === undefined) {
    throw new UsageError("bad-option", "a cutout needs --size, and a centre in --at, --pixel or --csv");
  }
  return {
    output,
    options: () => ({
      at,
      pixel: pixel === undefined ? undefined : pairOf(pixel.split(",")),
      size,
      pad,
      frame,
    }),
  };
}

const pairOf = (fields: string[]): [number, number] =>
  fields.map((field) => (field?.trim() ? Number(field) : Number.NaN)) as [number, number];

async function readJobs(file: string, pattern: string, flags: CutoutFlags): Promise<Job[]> {
  const list = await openList(file, flags);
  const rows: TextRow[] = [];
  for await (const batch of list.batches) for (const row of batch) rows.push(row);
  const centres = new Map<SkyFrame | undefined, PositionColumns | undefined>();
  const centreFor = (own: SkyFrame | undefined): PositionColumns | undefined => {
    const unnamed = list.names !== "row" && list.columns.length > 1;
    const find = (columns?: [number, number]): PositionColumns | undefined =>
      positionsIn(list, { columns }, flags.frame, own);
    if (!centres.has(own)) centres.set(own, find() ?? (unnamed ? find([0, 1]) : undefined));
    return centres.get(own);
  };
  const [nameAt] = ["name", "id", "number"]
    .map((name) => findColumns(list.columns, [name]))
    .find(Boolean) ?? [-1];
  const [sizeAt] = findColumns(list.columns, ["size"]) ?? [-1];
  if (!centreFor(undefined) || rows.length === 0)
    throw new UsageError("bad-csv", "it needs rows with ra and dec, or x and y", { file });
  if (sizeAt < 0 && flags.size === undefined)
    throw new UsageError("bad-option", "give --size, or a column called size");
  const sizeUnit = list.columns[sizeAt]?.unit?.replace(/^(pix(els?)?|px)$/i, "") ?? "";

  const template = pattern.includes("{}") ? pattern : pattern.replace(/(\.\w+(\.gz|\.fz)?)?$/i, "_{}$1");
  const lines = new Map<string, number>();
  return rows.map(({ cells, fault, line }, index) => {
    // A name from the file must not lead out of the folder.
    const label =
      cells[nameAt]?.normalize().replace(/[^\p{L}\p{M}\p{N}_+.-]|^\./gu, "_") ||
      String(index + 1).padStart(String(rows.length).length, "0");
    const output = template.replaceAll("{}", () => label);
    const earlier = lines.get(output);
    if (earlier === undefined) lines.set(output, line);
    const options: Job["options"] = (own) => {
      if (fault) throw new UsageError("bad-csv", fault);
      if (earlier !== undefined)
        throw new UsageError("bad-csv", `line ${earlier} is also written to ${output}`);
      const { kind, columns, frame, read } = centreFor(own) as PositionColumns;
      const pair = columns.map((at, axis) => read(cells[at], axis)) as [number, number];
      const size = cells[sizeAt] ? cells[sizeAt].replace(/(?<=[\d.])$/, sizeUnit) : (flags.size ?? "");
      return { ...(kind === "sky" ? { at: pair, frame } : { pixel: pair }), size, pad: flags.pad };
    };
    return { output, line, options };
  });
}

type Save = (part: Cutout, target: Target, signal: AbortSignal | undefined) => Promise<void>;

function saver(format: string, settings: Settings, { tolerance, csv }: CutoutFlags): Save {
  // Waiting for the disk would take longer than all the rest of a batch, which is quickly made again.
  const sync = csv === undefined ? undefined : false;
  return async (part, target, signal) => {
    if (format === "asdf" || format === "fits")
      return part.writeTo(target, { ...settings, format, tolerance, signal, sync });
    // A stamp has one pixel for each of the image's.
    const look = format === "png" && { colormap: "gray", size: Infinity };
    await exportTo(part.image, target, { ...settings, ...look, format, signal, sync });
  };
}

/** How many cutouts are under way at once, so that one's wait for the disk or the network is another's turn. */
const LANES = 8;

/** A row that cannot be cut is reported, and the others are still made. */
async function cutAll(cutter: Cutter, jobs: Job[], save: Save, flags: CutoutFlags): Promise<void> {
  const reports: object[] = [];
  let [done, failures] = [0, 0];
  const cutOne = async (job: Job, signal: AbortSignal): Promise<object> => {
    try {
      const part = await cutter.cut({ ...job.options(cutter.wcs?.worldFrame.sky?.frame), signal });
      if (isUrl(job.output)) await checkStoreOverwrite(job.output, flags);
      else mkdirSync(dirname(job.output), { recursive: true });
      await save(part, job.output, signal);
      return reportOf(job, part);
    } catch (error) {
      if (!isAsdfError(error) || error.name !== "UsageError") throw error;
      failures++;
      reportError(error.at({ file: flags.csv, line: job.line }));
      return { line: job.line, error: error.reason };
    }
  };
  await withProgress("cutting", flags, (onProgress) =>
    interruptible(async (signal) => {
      // The lanes share one generator, so a failure in one also ends the others.
      const queue = (function* () {
        yield* jobs.entries();
      })();
      const lane = async (): Promise<void> => {
        for (const [index, job] of queue) {
          signal.throwIfAborted();
          reports[index] = await cutOne(job, signal);
          done++;
          onProgress?.({ done, total: jobs.length });
        }
      };
      for (const result of await Promise.allSettled(Array.from({ length: LANES }, lane))) {
        if (result.status === "rejected") throw result.reason;
      }
    }),
  );
  if (flags.json) await printJson({ cutouts: reports, omitted: cutter.omitted });
  else if (!flags.quiet) tell(`Wrote ${done - failures} of ${plural(done, "cutout")}`, ...leftOut(cutter));
  if (failures > 0) throw new Exit(1);
}

function reportOf({ output, line }: Job, { origin, size }: Cutout): object {
  return { line, output, origin, size };
}

function leftOut({ omitted }: Cutter): string[] {
  return omitted.length > 0 ? [`Left out: ${omitted.join(", ")}`] : [];
}
