import { type Access, type BlockProducer, checkOptions, UsageError } from "@asdf-ts/core";
import { checkWholeRows, encodeRows, passesOver, type RowSource, type Rows } from "../array/rows.ts";
import { checkShape, countOf, formatShape } from "../bytes/layout.ts";
import { type Datatype, formatDatatype } from "../elements/datatype.ts";
import { type Element, parseElement } from "../elements/element.ts";
import { RowQueue } from "./row-queue.ts";

/** The key of what a Stream's converter needs. Another copy of this package finds it too. */
export const STREAM: unique symbol = Symbol.for("asdf-ts.stream");

/** Where a Stream's rows come from. With neither option, they come from `append`, if it is called. */
export interface StreamOptions {
  /** The rows, in batches. */
  rows?: RowSource;
  /** Makes the write wait for `end()`, even if no row has been appended when the writer reaches this stream. */
  live?: boolean;
}

/**
 * An array whose number of rows is not known when its write starts. It becomes the file's last block, and
 * is read back as an NDArray. A file can hold one.
 *
 * @example
 * const samples = new Stream([2], "float64", { live: true });
 * const writing = dump({ samples }, "log.asdf");
 * await samples.append([0, 1.5]);
 * samples.end();
 * await writing;
 */
export class Stream {
  /** @internal */
  readonly [STREAM]: { element: Element; rowShape: readonly number[]; chunks: BlockProducer["chunks"] };
  readonly #queue: RowQueue | undefined;

  constructor(rowShape: readonly number[], datatype: Datatype, options: StreamOptions = {}) {
    const { rows, live = false } = checkOptions("Stream", options, ["rows", "live"]);
    const [element, shape] = [parseElement(datatype, "little"), checkShape(rowShape)];
    if (countOf(shape) * element.size === 0) {
      throw new UsageError(
        "cannot-stream",
        `rows of shape ${formatShape(shape)} hold no bytes, so cannot be counted`,
      );
    }
    const pass = rows === undefined ? undefined : passesOver(rows);
    const queue = new RowQueue(live);
    const chunks: BlockProducer["chunks"] = ({ signal }) =>
      pass ? wholeRows(pass(), element, shape, signal) : queue.drain(signal);
    this[STREAM] = { element, rowShape: shape, chunks };
    this.#queue = pass ? undefined : queue;
  }

  /** Like `instanceof Stream`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Stream {
    return typeof value === "object" && value !== null && STREAM in value;
  }

  get rowShape(): number[] {
    return [...this[STREAM].rowShape];
  }

  get datatype(): Datatype {
    return this[STREAM].element.datatype;
  }

  /**
   * Copies whole rows to the write, and waits while it is more than 4 MiB behind. Rows that come before the
   * write reaches the block are held in memory. Once this has been called, the write runs until `end()`.
   */
  async append(rows: Rows): Promise<void> {
    if (!this.#queue) throw new UsageError("bad-rows", "this Stream takes its rows from an iterable");
    const { element, rowShape } = this[STREAM];
    const bytes = encodeRows(rows, element, rowShape);
    checkWholeRows(bytes.length, element, rowShape);
    await this.#queue.push(new Uint8Array(bytes));
  }

  /** Says that no more rows will come, which lets the write finish. */
  end(): void {
    this.#queue?.end();
  }

  [Symbol.for("asdf-ts.access")](): Access {
    return {};
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    return { type: "Stream", summary: summarize(this) };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Stream(${summarize(this)})`;
  }
}

function summarize({ datatype, rowShape }: Stream): string {
  return `${formatDatatype(datatype)} ${formatShape(["*", ...rowShape])}`;
}

/** Batches may be cut anywhere, but must add up to whole rows. */
async function* wholeRows(
  batches: AsyncIterable<Rows> | Iterable<Rows>,
  element: Element,
  rowShape: readonly number[],
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const rows of batches) {
    signal?.throwIfAborted();
    const bytes = encodeRows(rows, element, rowShape);
    length += bytes.length;
    yield bytes;
  }
  checkWholeRows(length, element, rowShape);
}
