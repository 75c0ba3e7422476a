// Fails if the folders of a package import each other in a circle, if the modules that load plugins do so at
// run time, or if a package reaches into another's files.
import { dirname, relative } from "node:path";
import { cruise } from "dependency-cruiser";

process.chdir(dirname(import.meta.dirname));
const { output } = await cruise(["packages"], {
  includeOnly: "^packages/[^/]+/src/",
  exclude: "\\.generated\\.",
  tsPreCompilationDeps: "specify",
  enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["asdf-ts-source", "node"] },
});

/** For each folder or module, those that it imports, each with one import as the evidence. */
const imports = new Map<string, Map<string, string>>();
const faults: string[] = [];
const packageOf = (file: string): string => file.split("/")[1];
/** A subfolder is judged on its own, and again as a part of its top folder. */
const foldersOf = (file: string): string[] => [dirname(file), dirname(file).split("/").slice(0, 4).join("/")];

function addImport(from: string, to: string, evidence: string): void {
  imports.set(from, (imports.get(from) ?? new Map()).set(to, evidence));
}

for (const { source, dependencies } of output.modules) {
  // An entry point only lists what its package exports.
  if (relative(`packages/${packageOf(source)}/src`, source) === "index.ts") continue;
  for (const { resolved, module, preCompilationOnly } of dependencies) {
    if (packageOf(resolved) !== packageOf(source)) {
      if (module.startsWith(".") || packageOf(source) === "core")
        faults.push(`${source} may not import ${resolved}`);
      continue;
    }
    if (source.startsWith("packages/core/src/config/") && !preCompilationOnly)
      addImport(source, resolved, `${source} imports ${resolved}`);
    for (const [index, from] of foldersOf(source).entries()) {
      const to = foldersOf(resolved)[index];
      if (from !== to) addImport(from, to, `${source} imports ${resolved}`);
    }
  }
}

const cleared = new Set<string>();
function visit(folder: string, path: string[]): void {
  if (cleared.has(folder)) return;
  if (path.includes(folder)) {
    const circle = [...path.slice(path.indexOf(folder)), folder];
    const steps = circle.slice(1).map((to, index) => imports.get(circle[index])?.get(to));
    faults.push(`a circle:\n  ${steps.join("\n  ")}`);
    return;
  }
  for (const next of imports.get(folder)?.keys() ?? []) visit(next, [...path, folder]);
  cleared.add(folder);
}
for (const folder of imports.keys()) visit(folder, []);

console.log(faults.join("\n") || `No circle among the folders of ${output.modules.length} modules.`);
process.exitCode = faults.length > 0 || imports.size === 0 ? 1 : 0;
