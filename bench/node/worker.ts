// Runs one task on request: worker.js TASK ARGUMENTS. contestants.ts describes the requests.
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Sample } from "../contestants.ts";
import { digest } from "./digest.ts";
import { digestFile, type Outcome, TASKS } from "./tasks.ts";

const STATUS = "/proc/self/status";
const HEARTBEAT_MS = 5;

const run = await TASKS[process.argv[2]](JSON.parse(process.argv[3]));
let outcome: Outcome = {};

function peakMemory(): number {
  // resourceUsage starts from the size of the parent process, so it is the second choice.
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS * 1024;
  return Number.parseInt(readFileSync(STATUS, "utf8").split("VmHWM:")[1], 10) * 1024;
}

async function sample(): Promise<Sample> {
  await outcome.close?.();
  outcome = {};
  const start = performance.now();
  let lastBeat = start;
  let stall = 0;
  const beat = (): void => {
    stall = Math.max(stall, performance.now() - lastBeat);
    lastBeat = performance.now();
  };
  const heartbeat = setInterval(beat, HEARTBEAT_MS);
  outcome = await run();
  beat();
  clearInterval(heartbeat);
  return { seconds: (lastBeat - start) / 1000, stall: stall / 1000, memory: peakMemory() };
}

for await (const line of createInterface({ input: process.stdin })) {
  const [request, path] = JSON.parse(line);
  const answer = request === "run" ? sample() : path ? digestFile(path) : digest(outcome.value);
  console.log(JSON.stringify(await answer));
}
await outcome.close?.();
