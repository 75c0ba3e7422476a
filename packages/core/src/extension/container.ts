import type { Limits } from "../base/limits.ts";
import type { WarningHandler } from "../base/warnings.ts";
import type { ByteSink, TaskOptions } from "../bytes/sink.ts";
import type { ByteSource, OpenSource } from "../bytes/source.ts";
import type { Block } from "./block.ts";

/** What a container is opened with. */
export interface ContainerOptions {
  readonly signal: AbortSignal | undefined;
  readonly limits: Limits;
  readonly validateChecksums: boolean;
  /** False when the source is already in memory and will stay readable. */
  readonly lazyLoad: boolean;
  readonly onWarning: WarningHandler;
}

/** Another file format that can hold an ASDF file, as FITS does. */
export interface ContainerFormat {
  readonly name: string;
  /** Whether a file that starts with these bytes (up to 512) is of this format. */
  recognizes(head: Uint8Array): boolean;
  /** Finds the ASDF file inside, or throws. Core closes `source`. */
  open(
    source: OpenSource,
    options: ContainerOptions,
  ): Promise<{ container: Container; embedded: ByteSource }>;
}

/** The settings of a write, as a container sees them before it. `name` is the target's, if it has one. */
export interface ContainerWriteOptions extends TaskOptions {
  readonly name?: string;
  readonly onWarning: WarningHandler;
}

/** One file of a {@link ContainerFormat}, which may hold data that the tree inside it points to. */
export interface Container {
  /** What it holds beside the ASDF file, for tools to show. FITS gives its HDUs under `hdus`. */
  readonly tree?: Record<string, unknown>;
  /** Options of its own that `write` takes, which the functions that write a file then accept and pass on. */
  readonly optionNames?: readonly string[];
  /**
   * The data that a `source` such as `fits:SCI,1` names, laid out as `node` says. Undefined if `source` is not of
   * this container's form.
   */
  getBlock(source: string, node: unknown): Block | undefined;
  /**
   * If this container stores `value` itself, packed and big-endian, the `source` that names it. `block` is given if
   * the value is the whole of a Block that was read.
   */
  link(value: object, block?: Block): string | undefined;
  /**
   * Called before the tree is converted for a write. The container may change the tree or its own headers, so that
   * they agree.
   */
  prepare?(tree: unknown, options: ContainerWriteOptions): void | Promise<void>;
  /** Writes the whole container, around the bytes of an ASDF file. `name` is the target's, if it has one. */
  write(sink: ByteSink, asdf: Uint8Array, options: TaskOptions & { name?: string }): Promise<void>;
}
