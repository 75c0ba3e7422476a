import { FORMATS, listContributions } from "@asdf-ts/core";
import type { Command } from "commander";
import { settingsOf } from "../files/input.ts";
import type { OpenFlags } from "../terminal/options.ts";

/** Names the contributed formats in the help, and makes them the choices of `get --format` and `convert --to`. */
export async function addFormats(program: Command, flags: OpenFlags): Promise<void> {
  const [read, written] = [new Set(["asdf"]), new Set(["asdf"])];
  for (const { key, module, load } of await listContributions(FORMATS, settingsOf(flags))) {
    // A format in a module of its own is not imported only to be listed.
    const format = module === undefined ? await load().catch(() => ({ read: undefined })) : undefined;
    if (!format || format.read) read.add(key);
    if (!format || "write" in format || "writeTo" in format) written.add(key);
  }
  program.addHelpText(
    "after",
    `\nFormats, by the ending of a name:\n  read     ${[...read].join(", ")}\n  written  ${[...written].join(", ")}`,
  );
  for (const [name, flag] of [
    ["get", "--format"],
    ["convert", "--to"],
  ]) {
    const command = program.commands.find((one) => one.name() === name);
    command?.options.find(({ long }) => long === flag)?.choices([...written]);
  }
}
