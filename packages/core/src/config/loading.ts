import { platform } from "#platform";
import { ExtensionError } from "../base/errors.ts";

/** How long a call waits for a plugin where it cannot tell whether that plugin is what made the call. */
const PATIENCE_MS = 10_000;

const running = platform.createScope<Loading<unknown>>();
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
  #noteReading!: (nothing: undefined) => void;
  #waiters = 0;

  constructor(name: string, work: () => Result | Promise<Result>) {
    this.#name = name;
    this.#reading = new Promise((resolve) => {
      this.#noteReading = resolve;
    });
    unfinished++;
    this.#result = running
      .run(this, async () => work())
      .finally(() => {
        this.isDone = true;
        if (--unfinished === 0) running.rest();
      });
  }

  /** The plugin whose start-up is making the present call, if one is. */
  static caller(): Loading<unknown> | undefined {
    const loading = running.get();
    if (!loading || loading.isDone) return undefined;
    loading.#noteReading(undefined);
    return loading;
  }

  /** The result. A call that a plugin made gets undefined if waiting could be for ever. */
  wait(caller: Loading<unknown> | undefined): Promise<Result | undefined> {
    if (this.isDone) return this.#result;
    if (caller) return Promise.race([this.#result, this.#reading]);
    return running.followsAwait || ++this.#waiters === 1 ? this.#result : this.#waitAWhile();
  }

  #waitAWhile(): Promise<Result> {
    return new Promise((resolve, reject) => {
      const reason = `${this.#name} has not finished loading; in a browser, a plugin must read its own files before it is added`;
      const timer = setTimeout(() => reject(new ExtensionError("plugin-stalled", reason)), PATIENCE_MS);
      this.#result.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
