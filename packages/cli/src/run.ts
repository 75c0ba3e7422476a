import { type Command, CommanderError } from "commander";
import { createProgram } from "./program.ts";
import { Exit } from "./terminal/exit.ts";
import { reportError } from "./terminal/messages.ts";
import { guardStreams } from "./terminal/output.ts";

/** Runs `asdf-ts` with these arguments (those after the command's name), and gives its exit status. */
export async function run(argv: readonly string[]): Promise<number> {
  guardStreams();
  const program = createProgram();
  try {
    await addCommandsOfPlugins(program, argv);
    // Only help and a named format need the list of formats.
    if (argv.length === 0 || argv.some((word) => /^(help|-h|--help|--(format|to)(=.*)?)$/.test(word)))
      await (await import("./commands/formats.ts")).addFormats(program, program.opts());
    await program.parseAsync(argv, { from: "user" });
    return 0;
  } catch (error) {
    // The library wraps what a stream of ours throws.
    const exit = [error, Object(error).cause].find((one) => one instanceof Exit);
    if (exit) return exit.status;
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    reportError(error);
    // For diff, 1 means that the files differ.
    return program.args[0] === "diff" ? 2 : 1;
  }
}

/** A built-in command, or `--version`, runs without a look at what plugins contribute. */
async function addCommandsOfPlugins(program: Command, argv: readonly string[]): Promise<void> {
  const { operands } = program.parseOptions([...argv]);
  const name = operands[0] === "help" ? operands[1] : operands[0];
  if (
    name !== undefined &&
    program.commands.some((command) => [command.name(), ...command.aliases()].includes(name))
  )
    return;
  const { addContributed } = await import("./commands/contributed.ts");
  await addContributed(program, name, program.opts());
}
