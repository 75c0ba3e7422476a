import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { IoError } from "@asdf-ts/core";

/** Runs the user's editor on a file, and waits for it. Its setting may hold arguments, as `code --wait` does. */
export async function runEditor(path: string): Promise<void> {
  const isWindows = process.platform === "win32";
  const editor = process.env.EDITOR || process.env.VISUAL || (isWindows ? "notepad" : "vi");
  const child = isWindows
    ? spawn(`${editor} "${path}"`, { shell: true, stdio: "inherit" })
    : spawn("/bin/sh", ["-c", `${editor} "$1"`, "sh", path], { stdio: "inherit" });
  // Ctrl-C reaches both of us, and is the editor's to act on.
  const ignore = (): void => {};
  process.on("SIGINT", ignore);
  const [status, signal] = await once(child, "exit").finally(() => process.off("SIGINT", ignore));
  if (status !== 0)
    throw new IoError(
      "editor-failed",
      `the editor (${editor}) ended with ${signal ?? `status ${status}`}; $EDITOR chooses it`,
    );
}

/** Asks a question whose default is yes. Away from a terminal, and after Ctrl-C or Ctrl-D, the answer is no. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string | undefined>((resolve) => {
    prompt.once("close", () => resolve(undefined)).question(`${question} [Y/n] `, resolve);
  });
  prompt.close();
  if (answer === undefined) process.stderr.write("\n");
  return answer !== undefined && /^(y|$)/i.test(answer.trim());
}
