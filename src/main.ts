#!/usr/bin/env node
import { run } from "@asdf-ts/cli";
import "./index.ts";

process.exitCode = await run(process.argv.slice(2));
