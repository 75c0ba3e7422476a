import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { python } from "../support/environment.ts";

/** Has Python encode or decode each of `contents`. */
export async function inPython(direction, form, options, contents) {
  const folder = await mkdtemp(`${tmpdir()}/asdf-ts-codecs-`);
  try {
    await Promise.all(contents.map((bytes, i) => writeFile(`${folder}/${i}`, bytes)));
    await writeFile(`${folder}/jobs.json`, JSON.stringify(contents.map(() => ({ form, options }))));
    await python(`${import.meta.dirname}/python_codecs.py`, direction, `${folder}/jobs.json`);
    return await Promise.all(contents.map((_, i) => readFile(`${folder}/${i}`)));
  } finally {
    await rm(folder, { recursive: true });
  }
}
