#!/usr/bin/env node
import { registerOwnPlugins } from "./plugins.ts";
import { run } from "./run.ts";

await registerOwnPlugins();
process.exitCode = await run(process.argv.slice(2));
