#!/usr/bin/env node
import { registerOwnPlugins } from "./plugins.ts";
import { run } from "./run.ts";

registerOwnPlugins();
process.exitCode = await run(process.argv.slice(2));
