import { statSync } from "node:fs";
import { join } from "node:path";
import { type Contestant, type Job, type Sample, start } from "./contestants.ts";
import type { Row } from "./rows.ts";

const WARM_UP_SECONDS = 1;
const TURN_SECONDS = 0.1;
/** Quick rows take more turns than the least, until they have had their share of time. */
const TURNS = { least: 3, most: 15, seconds: 2 };

/** What one side of a row came to. */
export interface Figures {
  /** The median of the warm runs. */
  seconds: number;
  /** The first run in a new process. */
  first: Sample;
  /** The longest stall of any run. */
  stall: number;
  /** The size of the file written. */
  size?: number;
}

export interface Result {
  ours: Figures;
  other: Figures;
  equal: boolean;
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

function figuresOf(warmUp: Sample[], warm: Sample[], { given: { output } }: Job, folder: string): Figures {
  const times = warm.map(({ seconds }) => seconds).sort((a, b) => a - b);
  return {
    seconds: (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2,
    first: warmUp[0],
    stall: Math.max(...[...warmUp, ...warm].map(({ stall = 0 }) => stall)),
    size: output === undefined ? undefined : statSync(join(folder, output)).size,
  };
}

/** Warms each side up, lets them take turns, and compares what they made. */
export async function measure(row: Row, folder: string): Promise<Result> {
  const sides: Contestant[] = [];
  try {
    const warmUps: Sample[][] = [];
    for (const job of [row.ours, row.other]) {
      const side = start(job, folder);
      sides.push(side);
      warmUps.push(await runFor(side, WARM_UP_SECONDS));
    }
    const warm = await takeTurns(sides);
    const [ours, other] = [row.ours, row.other].map((job, at) =>
      figuresOf(warmUps[at], warm[at], job, folder),
    );
    return { ours, other, equal: row.unequal || (await agree(row, sides)) };
  } finally {
    await Promise.all(sides.map((side) => side.close()));
  }
}

async function takeTurns(sides: Contestant[]): Promise<Sample[][]> {
  const samples = sides.map((): Sample[] => []);
  const end = performance.now() + TURNS.seconds * 1000;
  for (let turn = 0; turn < TURNS.least || (turn < TURNS.most && performance.now() < end); turn++) {
    for (const [at, side] of sides.entries()) samples[at].push(...(await runFor(side, TURN_SECONDS)));
  }
  return samples;
}

/** Where files were written, each side reads the other's. */
async function agree({ ours, other }: Row, [us, them]: Contestant[]): Promise<boolean> {
  const [ourDigest, theirDigest] = await Promise.all([
    us.digest(other.given.output),
    them.digest(ours.given.output),
  ]);
  return ourDigest === theirDigest;
}
