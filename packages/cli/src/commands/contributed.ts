import {
  COMMANDS,
  type Command as ContributedCommand,
  type Contribution,
  ExtensionError,
  findContribution,
  isAsdfError,
  listContributions,
  printable,
} from "@asdf-ts/core";
import type { Command } from "commander";
import { settingsOf } from "../files/input.ts";
import { harvestExtension } from "../harvest/extension.ts";
import { Exit } from "../terminal/exit.ts";
import { messageOf, warn } from "../terminal/messages.ts";
import { type OpenFlags, opensFiles } from "../terminal/options.ts";
import { printableLines } from "../terminal/output.ts";
import { commandContext } from "./context.ts";

/** Adds the plugins' command of this name. If there is none, it adds them all, for the help or a suggestion. */
export async function addContributed(
  program: Command,
  name: string | undefined,
  flags: OpenFlags,
): Promise<void> {
  const base = settingsOf(flags);
  // An installed command of the same name replaces ours.
  const isReplaced =
    (name === undefined || name === "harvest") && (await findContribution(COMMANDS, "harvest", base));
  const settings = { ...base, extensions: isReplaced ? [] : [harvestExtension] };
  const wanted = name === undefined ? undefined : await findContribution(COMMANDS, name, settings);
  if (wanted && wanted.key === name) return add(program, wanted, await wanted.load());

  const builtIn = new Set([
    "help",
    ...program.commands.flatMap((command) => [command.name(), ...command.aliases()]),
  ]);
  const all = await listContributions(COMMANDS, settings);
  for (const contribution of all) {
    const { key, source } = contribution;
    const rivals = all.filter((other) => other.key === key);
    if (builtIn.has(key) || !/^\w[\w.:-]*$/.test(key)) {
      const why = builtIn.has(key) ? "a built-in command cannot be replaced" : "that is not a command's name";
      if (!flags.quiet) warn(`${source} contributes the command "${key}", but ${why}`);
    } else if (rivals[0] === contribution) {
      const unusable = (why: string): ContributedCommand => ({ summary: `(${why})`, run(): void {} });
      const command =
        rivals.length > 1
          ? unusable(`${rivals.map((one) => one.source).join(" and ")} clash over this name`)
          : await contribution.load().catch((error) => unusable(messageOf(error)));
      add(program, contribution, command);
    }
  }
}

function add(program: Command, contribution: Contribution, contributed: ContributedCommand): void {
  const command = program
    .command(contribution.key)
    .helpGroup("Commands from plugins:")
    .description(printable(contributed.summary))
    .usage(contributed.usage ?? "[options] [arguments...]")
    .argument("[arguments...]")
    .allowUnknownOption()
    .addHelpText(
      "after",
      `${contributed.help ? `\n${printableLines(contributed.help)}\n` : ""}\nIt comes from ${printable(contribution.source)}.`,
    )
    .action((args: string[]) => runCommand(contribution, contributed, args, command.optsWithGlobals()));
  opensFiles(command, { fits: false });
}

async function runCommand(
  { key, source }: Contribution,
  command: ContributedCommand,
  args: string[],
  flags: OpenFlags,
): Promise<void> {
  const [context, close] = commandContext(flags);
  let status: unknown;
  try {
    status = (await command.run(args, context)) ?? process.exitCode;
  } catch (cause) {
    if (isAsdfError(cause) || cause instanceof Exit) throw cause;
    throw new ExtensionError(
      "command-failed",
      `the command "${key}" of ${source} failed: ${messageOf(cause)}`,
      { cause },
    );
  } finally {
    await close();
  }
  if (typeof status === "number" && status !== 0) throw new Exit(status);
}
