#!/usr/bin/env node
// The cache serves only modules that load after it is on; see the same lines in packages/cli/src/main.ts.
Object(process.getBuiltinModule?.("node:module")).enableCompileCache?.();
// No top-level await: with one, the bundler makes a file for each `import()` of a module that is already loaded.
const unfinished = (): void => {
  // The status that Node gives a top-level await which never settles.
  process.exitCode = 13;
};
process.once("beforeExit", unfinished);
import("./command.ts").then(async ({ run }) => {
  process.exitCode = await run(process.argv.slice(2));
  process.off("beforeExit", unfinished);
});

export {};
