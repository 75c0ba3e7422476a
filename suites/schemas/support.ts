import plugins from "../../src/plugin.ts";

/** Options under which a file is judged by schemas alone. */
export const bySchemaAlone = {
  extensions: plugins,
  discover: false,
  raw: true,
  fillDefaults: false,
};

/** A file whose root holds `yaml`. */
export function fileWith(yaml, standard) {
  const root = standard < "1.2.0" ? "1.0.0" : "1.1.0";
  const header = `#ASDF 1.0.0\n#ASDF_STANDARD ${standard}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n`;
  return `${header}--- !core/asdf-${root}\n${yaml.trimEnd()}\n...\n`;
}

/** The message of the ValidationError that a task throws, or undefined if it passes. */
export function complaintOf(task) {
  return task.then(
    () => undefined,
    (error) => (error.name === "ValidationError" ? error.message : Promise.reject(error)),
  );
}
