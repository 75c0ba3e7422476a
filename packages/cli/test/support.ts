import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { run } from "../src/index.ts";
import { registerOwnPlugins } from "../src/plugins.ts";

registerOwnPlugins();

/** A folder for one test file. `at("a.asdf")` is a path in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "asdf-ts-cli-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

function capture(stream, isTTY) {
  const chunks = [];
  const was = stream.isTTY;
  stream.isTTY = isTTY;
  const spy = vi.spyOn(stream, "write").mockImplementation((chunk, ...rest) => {
    chunks.push(Buffer.from(chunk));
    rest.find((one) => typeof one === "function")?.();
    return true;
  });
  return () => {
    spy.mockRestore();
    stream.isTTY = was;
    return Buffer.concat(chunks);
  };
}

async function captured(argv, isTTY) {
  const [out, err] = [capture(process.stdout, isTTY), capture(process.stderr, isTTY)];
  const [outcome] = await Promise.allSettled([run(argv)]);
  const [bytes, errors] = [out(), err()];
  if (outcome.status === "rejected") throw outcome.reason;
  return { status: outcome.value, stdout: String(bytes), stderr: String(errors), bytes };
}

/** Runs the command in this process, as if its output went to pipes. */
export const cli = (...argv) => captured(argv, false);

/** The same, as if its output went to a terminal. */
export const cliOnTerminal = (...argv) => captured(argv, true);

/** The text of a file with this YAML for its tree. */
export function asdfText(yaml, standard = "1.6.0") {
  return `#ASDF 1.0.0\n#ASDF_STANDARD ${standard}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n${yaml}\n...\n`;
}

export function writeYaml(path, yaml) {
  writeFileSync(path, asdfText(yaml));
  return path;
}

/** Changes some text of a file that has blocks. */
export function patch(path, from, to) {
  writeFileSync(path, readFileSync(path, "latin1").replace(from, to), "latin1");
}

/** YAML in which each level is nine aliases of the one before. */
export function aliasBomb(leaf) {
  const level = (n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`).join(", ")}]`;
  return [`l0: &l0 [${leaf}]`, ...Array.from({ length: 30 }, (_, n) => level(n))].join("\n");
}
