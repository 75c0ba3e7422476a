#!/usr/bin/env node
// From Node 22, compiled code is kept in Node's own cache folder, unless NODE_DISABLE_COMPILE_CACHE is set.
// Only the command asks for that: a library must leave the choice to its program.
Object(process.getBuiltinModule?.("node:module")).enableCompileCache?.();
const [{ registerOwnPlugins }, { run }] = await Promise.all([import("./plugins.ts"), import("./run.ts")]);
registerOwnPlugins();
process.exitCode = await run(process.argv.slice(2));

export {};
