import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { python } from "../support/environment.ts";

const script = join(import.meta.dirname, "pyyaml.py");

/** For each text, what the "c" or the "pure" loader makes of it, in the form that `attempt` gives. */
export async function readWithPyYaml(texts, loader = "c") {
  const folder = await mkdtemp(join(tmpdir(), "asdf-ts-yaml-"));
  try {
    await writeFile(join(folder, "texts.json"), JSON.stringify(texts));
    const readings = JSON.parse(await python(script, "read", join(folder, "texts.json"), loader));
    return readings.map((reading) =>
      "value" in reading ? { value: JSON.stringify(reading.value) } : reading,
    );
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Awkward documents from PyYAML's dumpers, one for each of a run of seeds. */
export async function writeWithPyYaml(seeds) {
  return JSON.parse(await python(script, "write", String(seeds[0]), String(seeds.length)));
}
