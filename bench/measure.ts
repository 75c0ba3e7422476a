import { statSync } from "node:fs";
import { join } from "node:path";
import { type Contestant, type Job, type Sample, start } from "./contestants.ts";
import type { Pair, Row } from "./rows.ts";

const WARM_UP_SECONDS = 1;
const TURN_SECONDS = 0.1;
/** Quick rows take more turns than the least, until they have had their share of time. */
const TURNS = { least: 3, most: 15, seconds: 3 };

/** What one side of a row came to. */
export interface Figures {
  /** The median of the warm runs, in seconds. */
  warm: number;
  /** The median of the first calls, each in a new process. Python makes only one. */
  first: number;
  /** The peak resident bytes of a process that has made one call. */
  memory: number;
  /** The longest stall of any run. */
  stall: number;
  /** The size of the file written. */
  size?: number;
}

export interface Result {
  ours: Figures;
  other: Figures;
  equal: boolean;
  /** The same comparison for the row's `yardstick`. */
  yardstick?: Result;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs once, then again until the runs have taken so long. */
async function runFor(contestant: Contestant, seconds: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (let spent = 0; spent < seconds; ) {
    const sample = await contestant.run();
    samples.push(sample);
    spent += sample.seconds;
  }
  return samples;
}

/** Gives each side a turn, again and again, and gathers the samples of each. */
async function takeTurns<Side>(sides: Side[], turn: (side: Side) => Promise<Sample[]>): Promise<Sample[][]> {
  const samples = sides.map((): Sample[] => []);
  const end = performance.now() + TURNS.seconds * 1000;
  for (let round = 0; round < TURNS.least || (round < TURNS.most && performance.now() < end); round++) {
    for (const [at, side] of sides.entries()) samples[at].push(...(await turn(side)));
  }
  return samples;
}

async function firstCall(job: Job, folder: string): Promise<Sample[]> {
  if (job.runner !== "node") return [];
  const side = start(job, folder);
  return [await side.run().finally(side.close)];
}

/** Times first calls in new processes, then warms each side up, lets them take turns, and compares what they made. */
export async function measure(row: Pair & Partial<Row>, folder: string): Promise<Result> {
  const jobs = [row.ours, row.other];
  const firsts = await takeTurns(jobs, (job) => firstCall(job, folder));
  const sides: Contestant[] = [];
  let result: Result;
  try {
    for (const [at, job] of jobs.entries()) {
      sides.push(start(job, folder));
      firsts[at].push((await runFor(sides[at], WARM_UP_SECONDS))[0]);
    }
    const warm = await takeTurns(sides, (side) => runFor(side, TURN_SECONDS));
    const [ours, other] = jobs.map(({ runner, given: { output } }, at) => ({
      warm: median(warm[at].map(({ seconds }) => seconds)),
      first: median((runner === "process" ? warm : firsts)[at].map(({ seconds }) => seconds)),
      memory: median(firsts[at].map(({ memory = 0 }) => memory)),
      stall: Math.max(...[...firsts[at], ...warm[at]].map(({ stall = 0 }) => stall)),
      size: output === undefined ? undefined : statSync(join(folder, output)).size,
    }));
    result = { ours, other, equal: row.unequal || (await agree(row, sides)) };
  } finally {
    await Promise.all(sides.map((side) => side.close()));
  }
  return { ...result, yardstick: row.yardstick && (await measure(row.yardstick, folder)) };
}

/** Where files were written, each side reads the other's. */
async function agree({ ours, other }: Pair, [us, them]: Contestant[]): Promise<boolean> {
  const [ourDigest, theirDigest] = await Promise.all([
    us.digest(other.given.output),
    them.digest(ours.given.output),
  ]);
  return ourDigest === theirDigest;
}
