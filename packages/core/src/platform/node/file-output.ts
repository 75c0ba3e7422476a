import fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { IoError } from "../../base/errors.ts";
import { isFolder, systemCode } from "../../bytes/failures.ts";
import type { Output, OutputOptions } from "../../bytes/sink.ts";
import { nodeStreamOutput } from "../../bytes/stream-output.ts";
import { Descriptor } from "./descriptor.ts";
import { exclusively, inTurn } from "./lock.ts";
import { descriptorOf, realPath } from "./paths.ts";
import { temporaryName } from "./temporary-file.ts";

/** Starts to replace a file atomically, or to write to a pipe or device. */
export async function openOutput(
  path: string,
  { sync, signal, isUpdate = false }: OutputOptions,
): Promise<Output> {
  const descriptor = descriptorOf(path);
  if (descriptor === 1 || descriptor === 2) {
    return nodeStreamOutput(descriptor === 1 ? process.stdout : process.stderr, { signal, keepOpen: true });
  }
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw isFolder(path);
  if (descriptor !== undefined || (old && !old.isFile())) {
    return nodeStreamOutput(fs.createWriteStream(path), { signal });
  }
  if (old) assertWritable(path, old);
  // A new name is no link, so only its folder needs resolving. That saves two failed calls for each of many small files.
  const isNew = !old && !fs.lstatSync(path, { throwIfNoEntry: false });
  const real = isNew ? join(fs.realpathSync.native(dirname(path)), basename(path)) : realPath(path);
  return openReplacement(real, path, old, { sync, isUpdate });
}

/** A rename would replace even a read-only file, so ask first. */
function assertWritable(path: string, stats: fs.Stats): void {
  if ((stats.mode & 0o222) === 0) {
    throw new IoError("permission-denied", "cannot write: the file is read-only", { file: path });
  }
  fs.accessSync(path, fs.constants.W_OK);
}

async function openReplacement(
  path: string,
  name: string,
  old: fs.Stats | undefined,
  { sync, isUpdate }: OutputOptions,
): Promise<Output> {
  const temporary = join(dirname(path), temporaryName(basename(path)));
  // The replacement of a private file must not be readable while it is written.
  const mode = old ? 0o600 : 0o666;
  const file = sync
    ? await Descriptor.open(temporary, name, "wx", mode)
    : Descriptor.createQuick(temporary, name, mode);
  const behind = sync ? new SyncBehind(file) : undefined;
  let size = 0;
  return {
    async write(bytes: Uint8Array): Promise<void> {
      await file.write(null, bytes);
      size += bytes.length;
      behind?.wrote(bytes.length);
    },
    patch: (offset: number, bytes: Uint8Array): Promise<void> => file.write(offset, bytes),
    async commit(approve: () => Promise<void>): Promise<void> {
      const stored = Number(file.stat().size);
      if (stored !== size) throw new Error(`${size} bytes were written, but the new file holds ${stored}`);
      if (old) copyAccess(file, old);
      await behind?.finish();
      await file.close();
      // No other write may land between the approval and the rename.
      const finish = (): Promise<void> =>
        approve().then(() => (sync || old ? replace(temporary, path) : fs.renameSync(temporary, path)));
      await (isUpdate ? exclusively(path, name, finish) : inTurn(path, finish));
      if (sync) await syncFolder(dirname(path));
    },
    async discard(): Promise<void> {
      await file.close().catch(() => {});
      await fs.promises.unlink(temporary).catch(() => {});
    },
  };
}

/**
 * Windows refuses to rename over a file that is open, as ours is during an update, but lets Node's open files be
 * renamed and removed. So there the old file steps aside first, and for that moment the path names nothing.
 */
async function replace(temporary: string, path: string): Promise<void> {
  const { rename, unlink } = fs.promises;
  try {
    return await rename(temporary, path);
  } catch (error) {
    const isInUse = process.platform === "win32" && /^(EPERM|EACCES|EBUSY)$/.test(systemCode(error));
    if (!isInUse || !fs.existsSync(path)) throw error;
  }
  const aside = join(dirname(path), temporaryName(basename(path)));
  await rename(path, aside);
  try {
    await rename(temporary, path);
  } catch (error) {
    await rename(aside, path);
    throw error;
  }
  await unlink(aside).catch(() => {});
}

/**
 * Creates an empty file, or gives false if the name is taken. If the first of `models` exists, the file gets its
 * owner, and lets in nobody whom one of them keeps out.
 */
export async function createEmpty(path: string, models: readonly string[]): Promise<boolean> {
  if (fs.lstatSync(path, { throwIfNoEntry: false })) return false;
  const [first, ...others] = models.map((model) => fs.statSync(model, { throwIfNoEntry: false }));
  let file: Descriptor;
  try {
    file = await Descriptor.open(path, path, "wx", first ? 0o600 : 0o666);
  } catch (error) {
    if (systemCode(error) === "EEXIST") return false;
    throw error;
  }
  if (first) {
    const mode = others.reduce((common, other) => common & (other?.mode ?? common), first.mode & 0o666);
    copyAccess(file, { uid: first.uid, gid: first.gid, mode: mode | 0o600 });
  }
  await file.close();
  return true;
}

/** Only root may give a file away, and some file systems have neither owners nor modes. */
function copyAccess({ fd }: Descriptor, old: Pick<fs.Stats, "uid" | "gid" | "mode">): void {
  const steps = [
    (): void => fs.fchownSync(fd, -1, old.gid),
    (): void => fs.fchownSync(fd, old.uid, -1),
    (): void => fs.fchmodSync(fd, old.mode & 0o7777),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {}
  }
}

/** Makes the rename last. The new file is in place by now, so a system that cannot do this is no failure. */
async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await Descriptor.open(path, path, "r");
    await folder.sync().finally(() => folder.close());
  } catch {}
}

const STEP_BYTES = 16 * 2 ** 20;

/** Has the disk work on what is written while more is being made, so that little is left for the last sync. */
export class SyncBehind {
  readonly #file: Pick<Descriptor, "sync">;
  #unsynced = 0;
  /** The sync in flight. One that failed stays, since the system reports a failure only once. */
  #running: Promise<void> | undefined;

  constructor(file: Pick<Descriptor, "sync">) {
    this.#file = file;
  }

  wrote(length: number): void {
    this.#unsynced += length;
    if (this.#running || this.#unsynced < STEP_BYTES) return;
    this.#unsynced = 0;
    this.#running = this.#file.sync().then(() => {
      this.#running = undefined;
    });
    this.#running.catch(() => {});
  }

  /** Resolves once everything is on the disk. */
  async finish(): Promise<void> {
    await this.#running;
    await this.#file.sync();
  }
}
