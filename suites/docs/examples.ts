import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { repository } from "../support/environment.ts";

const below = (folder) =>
  readdirSync(join(repository, folder), { recursive: folder === "docs" }).map((name) => join(folder, name));

export const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...below("docs"),
  ...[...below("packages"), ...below("examples")].map((folder) => join(folder, "README.md")),
]
  .filter((name) => name.endsWith(".md") && existsSync(join(repository, name)))
  .map((name) => ({ name, text: readFileSync(join(repository, name), "utf8") }));

/** Every `js` and `ts` block. `line` is that of its opening fence. */
export const examples = pages.flatMap(({ name, text }) =>
  [...text.matchAll(/^```(js|ts)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    return { page: name, line, place: `${name}:${line}`, language, code };
  }),
);

/** What `tsc --init` gives a new project, for Node and browsers alike. */
const STRICT = {
  strict: true,
  module: "nodenext",
  target: "es2022",
  lib: ["es2023", "dom", "dom.iterable"],
  types: ["node"],
  typeRoots: [join(repository, "node_modules/@types")],
  moduleDetection: "force",
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
};

export function folderOf({ place }, project) {
  return join(project, place.replace(/\W/g, "-"));
}

/** Where an example runs. The steps of the tutorial use the files of those before, so they share a folder. */
export function workFolderOf(example, project) {
  const isStep = example.page === join("docs", "tutorial.md");
  return folderOf(isStep ? examples.find(({ page }) => page === example.page) : example, project);
}

/**
 * Gives each example a folder in a project, with `example.js` to run, and compiles them all as TypeScript.
 * Returns the compiler's complaints about each.
 */
export function prepare(chosen, project, moreOptions = {}) {
  const sources = chosen.map((example) => {
    const { code, language } = example;
    const folder = folderOf(example, project);
    const compilerOptions = { target: "es2022", module: "esnext", experimentalDecorators: true };
    mkdirSync(folder);
    writeFileSync(join(folder, "example.ts"), code);
    writeFileSync(
      join(folder, "example.js"),
      language === "js" ? code : ts.transpileModule(code, { compilerOptions }).outputText,
    );
    return join(folder, "example.ts");
  });
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...STRICT, experimentalDecorators: true, ...moreOptions },
    repository,
  );
  const program = ts.createProgram(sources, options);
  return new Map(
    chosen.map((example, index) => {
      const file = program.getSourceFile(sources[index]);
      const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
      const complaints = found.map(({ start, messageText }) => {
        const line = example.line + 1 + file.getLineAndCharacterOfPosition(start).line;
        return `${example.page}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
      });
      return [example.place, complaints];
    }),
  );
}
