import { createInterface } from "node:readline";
import { UsageError } from "@asdf-ts/core";
import { writeZarrIndex } from "@asdf-ts/ext-chunked";
import { checkEnding } from "../files/endings.ts";
import { settingsOf } from "../files/input.ts";
import { checkOverwrite, writing } from "../files/output.ts";
import type { OutputFlags } from "../terminal/options.ts";

interface IndexFlags extends OutputFlags {
  stack?: boolean;
  lz4?: boolean;
  array?: string[];
}

export async function index(names: string[], flags: IndexFlags): Promise<void> {
  const { output = "-", stack, lz4, array: arrays } = flags;
  await checkEnding(output, /^json$/, "JSON", flags);
  checkOverwrite(output, flags);
  const files: string[] = [];
  for (const name of names.length > 0 ? names : ["-"]) {
    if (name !== "-") files.push(name);
    else for await (const line of namesOnInput()) if (line.trim() !== "") files.push(line);
  }
  if (files.length === 0) throw new UsageError("no-input", "standard input names no file");
  await writing(output, flags, (target, task) => {
    return writeZarrIndex(files, target, { ...settingsOf(flags), ...task, stack, lz4, arrays });
  });
}

function namesOnInput(): AsyncIterable<string> {
  if (process.stdin.isTTY)
    throw new UsageError("no-input", "name the files, or pipe in a list of them, one to a line");
  return createInterface({ input: process.stdin, crlfDelay: Infinity });
}
