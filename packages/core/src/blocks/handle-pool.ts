import type { OpenSource } from "../io/byte-source.ts";
import { closedError } from "../io/failures.ts";
import { ignore } from "./task-queue.ts";

const MAX_OPEN = 16;

interface Handle {
  readonly source: Promise<OpenSource>;
  users: number;
}

/** Opens the files that a main file names, and closes the longest unused to stay within a few handles. */
export class HandlePool {
  closed = false;
  private readonly main: OpenSource;
  private readonly handles = new Map<string, Handle>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(main: OpenSource) {
    this.main = main;
  }

  /** Runs `task` with the file open. A task must not wait for another. */
  async use<Result>(uri: string, task: (source: OpenSource) => Promise<Result>): Promise<Result> {
    if (this.running < MAX_OPEN) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    let handle: Handle | undefined;
    try {
      handle = this.take(uri);
      return await task(await handle.source);
    } finally {
      if (handle) handle.users--;
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const handles = [...this.handles.values()];
    this.handles.clear();
    await Promise.all(handles.map(release));
  }

  private take(uri: string): Handle {
    if (this.closed) throw closedError(this.main.name);
    const handle = this.handles.get(uri) ?? this.open(uri);
    handle.users++;
    this.handles.delete(uri);
    this.handles.set(uri, handle);
    return handle;
  }

  private open(uri: string): Handle {
    const source = this.makeRoom().then(() => this.main.openRelative(uri));
    source.catch(() => this.handles.delete(uri));
    return { source, users: 0 };
  }

  private async makeRoom(): Promise<void> {
    if (this.handles.size < MAX_OPEN) return;
    for (const [uri, handle] of this.handles) {
      if (handle.users > 0) continue;
      this.handles.delete(uri);
      return release(handle);
    }
  }
}

/** The file was only read, so a failure to close it loses nothing. */
function release(handle: Handle): Promise<void> {
  return handle.source.then((source) => source.close()).catch(ignore);
}
