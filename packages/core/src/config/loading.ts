import { platform } from "#platform";
import { ExtensionError } from "../base/errors.ts";
import { type Caller, running } from "./caller.ts";

/** How long a call waits for a plugin where it cannot tell whether that plugin is what made the call. */
const PATIENCE_MS = 10_000;
const IN_BROWSER = "in a browser, a plugin must read its own files before it is added";

/** How long a call from a plugin's top-level code waits for that plugin, in case it has loaded after all. */
const GRACE_MS = 500;
/** The modules whose top-level code may be waiting for a call. Such frames have no function name. */
function modulesAwaiting({ stack = "" }: NonNullable<Caller["trace"]>): string[] {
  return Array.from(stack.matchAll(/^\s*at (?:async )?(file:\S+):\d+:\d+$/gm), (frame) => frame[1]);
}

let unfinished = 0;

/**
 * A plugin's own code, while it starts up. That code may read a file, and the read would wait for all
 * plugins, this one too. So such a read goes ahead without the plugins that are themselves reading.
 */
export class Loading<Result> {
  isDone = false;
  readonly #name: string;
  readonly #result: Promise<Result>;
  readonly #reading: Promise<undefined>;
  /** Says that the plugin's own code has made a call. */
  noteReading!: (nothing: undefined) => void;
  #waiters = 0;

  constructor(name: string, work: () => Result | Promise<Result>) {
    this.#name = name;
    this.#reading = new Promise((resolve) => {
      this.noteReading = resolve;
    });
    unfinished++;
    this.#result = running
      .run(this, async () => work())
      .finally(() => {
        this.isDone = true;
        if (--unfinished === 0) running.rest();
      });
  }

  /** The result. A call that a plugin made gets undefined if waiting could be for ever. */
  wait(caller: Loading<unknown> | undefined): Promise<Result | undefined> {
    if (this.isDone) return this.#result;
    if (caller) return Promise.race([this.#result, this.#reading]);
    return running.followsAwait || ++this.#waiters === 1 ? this.#result : this.#waitAWhile(IN_BROWSER);
  }

  /**
   * The same, where the work is to import `module`. If the program is importing it too, and its top-level code
   * made this call, then our import ends only after the call does.
   */
  waitForImport(module: string | undefined, caller: Omit<Caller, "config">): Promise<Result | undefined> {
    const awaiting = this.isDone || caller.plugin || !caller.trace ? [] : modulesAwaiting(caller.trace);
    const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+\//.exec(module ?? "")?.[0];
    if (awaiting.some((url) => url === module || (folder && url.startsWith(folder))))
      return this.#within(GRACE_MS);
    // A plugin may import any module but the program's own first one.
    const script = globalThis.process?.argv?.[1];
    const main = script && platform.toUrl(script)?.href;
    const other = awaiting.find((url) => url !== main);
    if (other === undefined) return this.wait(caller.plugin);
    return this.#waitAWhile(`if it imports ${other}, that module must not read a file at its top level`);
  }

  /** The result, or undefined if it takes longer than this. */
  #within(milliseconds: number): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(resolve, milliseconds, undefined);
      this.#result.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  async #waitAWhile(advice: string): Promise<Result | undefined> {
    const result = await this.#within(PATIENCE_MS);
    if (this.isDone) return result;
    throw new ExtensionError("plugin-stalled", `${this.#name} has not finished loading; ${advice}`);
  }
}
