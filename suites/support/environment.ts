import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";

export const repository = resolve(import.meta.dirname, "../..");

const shared = resolve(repository, process.env.ASDF_TS_SHARED ?? "../shared");
export const corpus = resolve(process.env.ASDF_TS_CORPUS ?? `${shared}/corpus`);
export const officialSchemas = resolve(process.env.ASDF_TS_SCHEMAS ?? `${shared}/schemas`);
export const expectedTool = resolve(shared, "tools/expected.py");
export const pythonPath = process.env.ASDF_TS_PYTHON ?? "/usr/bin/python3";

/** Runs a Python script and returns what it printed. */
export async function python(script, ...args) {
  const { stdout } = await promisify(execFile)(pythonPath, [script, ...args], { maxBuffer: 2 ** 30 });
  return stdout;
}
