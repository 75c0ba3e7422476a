import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "./measure.ts";
import type { Row } from "./rows.ts";

const MB = 2 ** 20;
const MAX_STALL_SECONDS = 0.1;

export const HEADING = [
  "| Work | First call | Warm | Other | Speed, first | Speed, warm | Target | Peak MB, ours / other | Also |",
  "| --- | --- | --- | --- | --- | --- | --- | --- | --- |",
].join("\n");

export function figure(value: number): string {
  return value >= 10 ? value.toFixed(0) : value.toPrecision(2);
}

function duration(seconds: number): string {
  return seconds < 1 ? `${figure(seconds * 1000)} ms` : `${figure(seconds)} s`;
}

function megabytes(bytes: number): string {
  return (bytes / MB).toFixed(0);
}

/** The other side's time over ours. Python is always taken warm, which favours it. */
export function speeds(row: Row, { ours, other }: Result): { first: number; warm: number } {
  const theirFirst = row.other.runner === "python" ? other.warm : other.first;
  return { first: theirFirst / ours.first, warm: other.warm / ours.warm };
}

/** The cells that the manual shows too. A whole process has no warm run. */
export function mainCells(row: Row, result: Result): string[] {
  const { first, warm } = speeds(row, result);
  const ifWarm = (text: string): string => (row.ours.runner === "process" ? "" : text);
  return [
    row.name,
    duration(result.ours.first),
    ifWarm(duration(result.ours.warm)),
    duration(result.other.warm) + (row.against ? ` (${row.against})` : ""),
    `${figure(first)}×`,
    ifWarm(`${figure(warm)}×`),
  ];
}

function memoryBound({ memory, peak, ours }: Row, folder: string): number | undefined {
  if (memory === undefined) return peak && peak * MB;
  if (memory !== "tree") return (1.1 * memory + 100) * MB;
  const textLength = readFileSync(join(folder, ours.given.input ?? "")).indexOf("\n...\n");
  return 30 * textLength + 100 * MB;
}

/** A row of the Markdown table, and whether it meets all its targets. */
export function report(row: Row, result: Result, folder: string): { line: string; met: boolean } {
  const { ours, other, yardstick } = result;
  let met = true;
  const judged = (text: string, holds: boolean): string => {
    met &&= holds;
    return holds ? text : `**${text}: missed**`;
  };
  const basis = row.first ? "first" : "warm";
  const speed = speeds(row, result)[basis];
  let target = row.speedup ? judged(`${basis} ≥ ${row.speedup}`, speed >= row.speedup) : "";
  if (row.cost) {
    const jsonCost = yardstick ? 1 / speeds(row, yardstick)[basis] : 0;
    const bounds = `≤ ${row.cost}${jsonCost ? ` or JSON's ${jsonCost.toFixed(1)}` : ""}`;
    const holds = 1 / speed <= Math.max(row.cost, jsonCost);
    target = judged(`${(1 / speed).toPrecision(3)}× the time, ${bounds}`, holds);
  }
  const bound = memoryBound(row, folder);
  const growth = (ours.size ?? 0) / (other.size ?? 1);
  const also = [
    bound && judged(`memory bound ${megabytes(bound)}`, ours.memory <= bound),
    row.responsive && judged(`stall ${(ours.stall * 1000).toFixed(0)} ms`, ours.stall <= MAX_STALL_SECONDS),
    row.responsive && growth && judged(`size ${growth.toFixed(3)}`, growth <= (row.size ?? Infinity)),
  ];
  const memory = ours.memory ? `${megabytes(ours.memory)} / ${megabytes(other.memory)}` : "";
  const cells = [...mainCells(row, result), target, memory, also.filter(Boolean).join(", ")];
  return { line: `| ${cells.join(" | ")} |`, met };
}
