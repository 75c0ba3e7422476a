#!/usr/bin/env node
// The cache serves only modules that load after it is on; see the same lines in packages/cli/src/main.ts.
Object(process.getBuiltinModule?.("node:module")).enableCompileCache?.();
const { run } = await import("./command.ts");
process.exitCode = await run(process.argv.slice(2));

export {};
