import { IoError, printable } from "@asdf-ts/core";
import { Exit } from "./exit.ts";

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** A line of a report: plain text, or parts of which some have a colour. */
export type Line = string | readonly (string | readonly [colour: keyof typeof COLOURS, text: string])[];

function ignore(): void {}

/** A failed write reaches us through its callback. Without a listener it would also end the process. */
export function guardStreams(): void {
  for (const stream of [process.stdout, process.stderr]) stream.off("error", ignore).on("error", ignore);
}

/** Escapes every control character but the line feed. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

function usesColour({ isTTY }: NodeJS.WriteStream): boolean {
  return Boolean(isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** Spells a line for a stream: control characters are escaped, and only a terminal gets colour. */
export function formatLine(line: Line, stream: NodeJS.WriteStream): string {
  const parts = (typeof line === "string" ? [line] : line).map((part) => {
    if (typeof part === "string") return printable(part);
    const [colour, text] = part;
    return usesColour(stream) ? `\x1b[${COLOURS[colour]}m${printable(text)}\x1b[0m` : printable(text);
  });
  return `${parts.join("")}\n`;
}

/** Whether an error, or what caused it, is that of a pipe whose reader has gone. */
function isClosedPipe(error: unknown): boolean {
  const { code, cause } = Object(error);
  return code === "EPIPE" || code === "ERR_STREAM_DESTROYED" || (cause !== undefined && isClosedPipe(cause));
}

/** Gives false if the reader has gone. */
function write(chunk: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(chunk, (error) => {
      if (!error || isClosedPipe(error)) resolve(!error);
      else reject(new IoError("write-failed", `cannot write to standard output: ${error.message}`));
    });
  });
}

/** Prints lines for people. If the reader has gone they are dropped, so that the exit status still holds. */
export async function print(...lines: Line[]): Promise<void> {
  await printAll(lines);
}

/** Like {@link print}, for any number of lines. */
export async function printAll(lines: readonly Line[]): Promise<void> {
  await write(lines.map((line) => formatLine(line, process.stdout)).join(""));
}

/** Prints a report of our own making as JSON. Characters that are unsafe on a terminal are JSON escapes. */
export async function printJson(report: unknown): Promise<void> {
  await write(`${printableLines(JSON.stringify(report, undefined, 2))}\n`);
}

/** Sends data to standard output: exactly, unless that is a terminal. A closed pipe ends the command quietly. */
export async function writeData(chunk: string | Uint8Array): Promise<void> {
  const safe = process.stdout.isTTY && typeof chunk === "string" ? printableLines(chunk) : chunk;
  if (!(await write(safe))) throw new Exit(0);
}

/** Lays rows out in columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [index, { length }] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, length);
  }
  return cells.map((row) =>
    row
      .map((cell, index) => cell.padEnd(widths[index]))
      .join("  ")
      .trimEnd(),
  );
}

/** Such as `1 block` and `2 blocks`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
