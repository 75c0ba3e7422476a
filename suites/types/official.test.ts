import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { cli } from "../../packages/cli/test/support.ts";
import { corpus, officialSchemas, repository } from "../support/environment.ts";
import { emptyProject } from "../support/packs.ts";

const below = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(folder, name));

test("the declarations for each newest official manifest, and for each real file, compile", async () => {
  const newest = new Map(
    below(officialSchemas, /manifests.*\.yaml$/).map((path) => [path.replace(/-[\d.]+yaml$/, ""), path]),
  );
  const sources = [
    ...[...newest.values()].map((path) => [path, "--schemas", officialSchemas]),
    ...below(join(corpus, "real"), /\.asdf$/).map((path) => [path, "--no-validate"]),
  ];
  expect(sources.length).toBeGreaterThan(20);
  const folder = emptyProject();
  const files = [];
  for (const source of sources) {
    const { stdout, stderr } = await cli("types", "-q", ...source);
    expect([source[0], stderr]).toEqual([source[0], ""]);
    files.push(join(folder, `${files.length}.ts`));
    writeFileSync(files.at(-1), stdout);
  }
  const { options } = ts.getParsedCommandLineOfConfigFile(join(repository, "tsconfig.json"), {}, ts.sys);
  const program = ts.createProgram(files, options);
  const complaints = files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(
      ({ file, messageText }) =>
        `${sources[files.indexOf(file.fileName)][0]}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  expect(complaints).toEqual([]);
});
