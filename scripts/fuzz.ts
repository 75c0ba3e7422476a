// Mutates small files of every kind and uses each as a user would. Only results and our own errors may come of it.
//   npx tsx --conditions=asdf-ts-source scripts/fuzz.ts [COUNT] [SEED] [FIRST]
// A fault is any other error, one of ours that wraps a converter's TypeError or RangeError, 20 s or 1 GiB.
// A case depends only on the seed and its number, so `1 SEED NUMBER` repeats one and prints its file.
import { Exercise, isRefusal } from "../suites/safety/exercise.ts";
import { mutate } from "../suites/safety/fuzz/mutate.ts";
import { makeSamples, type Sample } from "../suites/safety/fuzz/samples.ts";
import { startWatchdog } from "../suites/safety/fuzz/watchdog.ts";
import { Random } from "../suites/safety/random.ts";

/** Far below the defaults, so that memory which escapes the limits stands out. */
const limits = { maxDecodedBytes: 2 ** 20, maxAliasExpansion: 10_000 };
const READS = [
  ...[{}, {}, {}, { validate: false }, { validate: false }, { validate: false, lazyTree: true }],
  ...[{ lazyLoad: false }, { validateChecksums: true }, { raw: true }],
];
const WRITES = [{}, {}, {}, { storage: "inline" }, { compression: "lz4" }, { version: "1.3.0" }];

const [count = 5000, seed = 1, first = 0] = process.argv.slice(2).map(Number);
const totals = { cases: 0, refusedAtOpen: 0, refusedLater: 0, fullyUsed: 0, faults: 0, slowestMs: 0 };
const codes = new Set<string>();
const reported = new Set<string>();

/** Prints the first fault from each place in the code. */
function report(index: number, { name }: Sample, error: Error): void {
  totals.faults++;
  const stack = String(((error.cause as Error) ?? error).stack ?? error).split("\n");
  const place = stack.find((line) => /^ +at .*:\d+/.test(line)) ?? stack[0];
  if (!reported.has(place)) console.error(`case ${index} (${name}): ${stack.slice(0, 5).join("\n")}`);
  reported.add(place);
}

async function runCase(index: number, samples: Sample[]): Promise<void> {
  const random = new Random(seed, index);
  const sample = random.pick(samples);
  const bytes = mutate(sample, random);
  if (count === 1) console.error(bytes.toString("latin1").replace(/[^\n!-~]+/g, " "));
  const plan = { read: { limits, ...random.pick(READS) }, writes: [random.pick(WRITES)] };
  const start = performance.now();
  const { errors, opened } = await new Exercise(plan).run(sample.format, bytes);
  totals.slowestMs = Math.max(totals.slowestMs, Math.round(performance.now() - start));
  totals.cases++;
  totals[!opened ? "refusedAtOpen" : errors.length > 0 ? "refusedLater" : "fullyUsed"]++;
  for (const error of errors) {
    if (isRefusal(error)) codes.add((error as { code: string }).code);
    else report(index, sample, error as Error);
  }
  if (Object.keys(Object.prototype).length > 0) throw new Error(`case ${index} pollutes Object.prototype`);
}

// Stack traces are costly, and most cases end in an error. Repeat a case alone to see its whole trace.
Error.stackTraceLimit = count === 1 ? 20 : 2;
const samples = await makeSamples();
const watchdog = startWatchdog({ seconds: 20, bytes: 2 ** 30 });
for (let index = first; index < first + count; index++) {
  watchdog.begin(index);
  await runCase(index, samples);
  // Work in memory never returns to the event loop, which frees what finished streams hold.
  if (index % 100 === 0) await new Promise(setImmediate);
  if (totals.cases % 50_000 === 0) console.error(JSON.stringify(totals));
}
await watchdog.stop();

const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
const cost = {
  cpuSeconds: Math.round((userCPUTime + systemCPUTime) / 1e6),
  peakMb: Math.round(maxRSS * 1024e-6),
};
console.log(JSON.stringify({ seed, samples: samples.length, ...totals, errorCodes: codes.size, ...cost }));
process.exitCode = totals.faults > 0 ? 1 : 0;
