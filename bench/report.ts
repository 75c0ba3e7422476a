import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "./measure.ts";
import type { Row } from "./rows.ts";

const MB = 2 ** 20;
const MAX_STALL_SECONDS = 0.1;

export const HEADING = [
  "| Work | Ours | First run | Other | Ratio | Target | Peak MB, ours / other | Also |",
  "| --- | --- | --- | --- | --- | --- | --- | --- |",
].join("\n");

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

function duration(seconds: number): string {
  return seconds < 1 ? `${figure(seconds * 1000)} ms` : `${figure(seconds)} s`;
}

function megabytes(bytes: number): string {
  return (bytes / MB).toFixed(0);
}

function memoryBound({ memory, ours }: Row, folder: string): number | undefined {
  if (memory === undefined) return undefined;
  if (memory !== "tree") return (1.1 * memory + 100) * MB;
  const textLength = readFileSync(join(folder, ours.given.input ?? "")).indexOf("\n...\n");
  return 30 * textLength + 100 * MB;
}

/** A row of the Markdown table, and whether it meets all its targets. */
export function report(row: Row, { ours, other }: Result, folder: string): { line: string; met: boolean } {
  let met = true;
  const judged = (text: string, holds: boolean): string => {
    met &&= holds;
    return holds ? text : `**${text}: missed**`;
  };
  const speedup = other.seconds / ours.seconds;
  const bound = memoryBound(row, folder);
  const growth = (ours.size ?? 0) / (other.size ?? 1);
  const { memory = 0 } = ours.first;
  const also = [
    bound && judged(`memory bound ${megabytes(bound)}`, memory <= bound),
    row.responsive && judged(`stall ${(ours.stall * 1000).toFixed(0)} ms`, ours.stall <= MAX_STALL_SECONDS),
    row.responsive && growth && judged(`size ${growth.toFixed(3)}`, growth <= (row.size ?? Infinity)),
  ];
  const cells = [
    row.name,
    duration(ours.seconds),
    memory ? duration(ours.first.seconds) : "",
    duration(other.seconds) + (row.against ? ` (${row.against})` : ""),
    row.cost || row.unequal ? `${figure(1 / speedup)}× the time` : `${figure(speedup)}×`,
    row.cost ? judged(`≤ ${row.cost}`, 1 / speedup <= row.cost) : "",
    memory ? `${megabytes(memory)} / ${megabytes(other.first.memory ?? 0)}` : "",
    also.filter(Boolean).join(", "),
  ];
  if (row.speedup) cells[5] = judged(`≥ ${row.speedup}`, speedup >= row.speedup);
  return { line: `| ${cells.join(" | ")} |`, met };
}
