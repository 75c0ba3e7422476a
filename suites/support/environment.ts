import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";

export const repository = resolve(import.meta.dirname, "../..");

export const shared = resolve(repository, process.env.ASDF_TS_SHARED ?? "../shared");
export const corpus = resolve(process.env.ASDF_TS_CORPUS ?? `${shared}/corpus`);
export const officialSchemas = resolve(process.env.ASDF_TS_SCHEMAS ?? `${shared}/schemas`);
export const expectedTool = resolve(shared, "tools/expected.py");
export const pythonPath = process.env.ASDF_TS_PYTHON ?? "/usr/bin/python3";
/** The current Python, from conda-forge. The suites that need it are skipped if it is undefined. */
export const newPythonPath = process.env.ASDF_TS_PYTHON_NEW;

const runner =
  (program) =>
  async (script, ...args) =>
    (await promisify(execFile)(program, [script, ...args], { maxBuffer: 2 ** 30 })).stdout;

/** Runs a script with Debian's Python, and returns what it printed. */
export const python = runner(pythonPath);
/** Runs a script with the current Python, and returns what it printed. */
export const newPython = runner(newPythonPath);
