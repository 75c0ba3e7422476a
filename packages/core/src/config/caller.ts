import { platform } from "#platform";
import type { Scope } from "../platform/platform.ts";
import type { Config } from "./config.ts";
import type { Loading } from "./loading.ts";

/** Who is asking for plugins. */
export interface Caller {
  /** The scope whose services they get. */
  readonly config: Config;
  /** Set if the call comes from a plugin that we are starting up. */
  readonly plugin: Loading<unknown> | undefined;
  /** The call's stack. It shows whether the call comes from a plugin's module that the program is importing. */
  readonly trace?: { stack?: string };
}

/** Holds the plugin whose start-up code is running. */
export const running: Scope<Loading<unknown>> = platform.createScope<Loading<unknown>>();

/** The plugin whose start-up is making the present call, if one is. */
export function startingPlugin(): Loading<unknown> | undefined {
  const loading = running.get();
  if (!loading || loading.isDone) return undefined;
  loading.noteReading(undefined);
  return loading;
}

const TRACED_FRAMES = 64;

/** The present stack. The engine turns it into text only if it is read. */
export function traceCall(): Error {
  const limit = Error.stackTraceLimit;
  // `Reflect.set`, since a frozen Error would refuse an assignment.
  Reflect.set(Error, "stackTraceLimit", TRACED_FRAMES);
  const trace = new Error();
  Reflect.set(Error, "stackTraceLimit", limit);
  return trace;
}
