import { inspect } from "node:util";
import {
  FitsFile,
  isAsdfError,
  NDArray,
  open,
  openFits,
  Quantity,
  RaggedArray,
  type Source,
  Table,
  Time,
  TimeDelta,
} from "asdf-ts";
import type { Sample } from "./fuzz/samples.ts";

const QUIET = { discover: false, onWarning: (): void => {} };

/** The options of one exercise. */
export interface Plan {
  read: object;
  /** The file is rewritten with each of these. */
  writes: object[];
}

/** Whether an error is one of ours, and not a slip of our own code in one of our wrappers. */
export function isRefusal(error: unknown): boolean {
  if (!isAsdfError(error)) return false;
  const isSlip = error.cause instanceof TypeError || error.cause instanceof RangeError;
  return !(isSlip && error.code.endsWith("-failed"));
}

/** Does to one file all that a user might. A step that is refused does not stop the others. */
export class Exercise {
  /** Everything that was thrown. */
  readonly errors: unknown[] = [];
  opened = false;
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  async run(format: Sample["format"], source: Source): Promise<this> {
    await this.#step(() => (format === "fits" ? this.#fits(source) : this.#asdf(source)));
    return this;
  }

  async #step(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.errors.push(error);
    }
  }

  async #asdf(source: Source): Promise<void> {
    const file = await open(source, { ...QUIET, ...this.#plan.read });
    this.opened = true;
    await this.#step(() => file.info());
    await this.#step(() => [file.history, file.search({ value: "1" }).paths]);
    await this.#step(() => this.#visit(file.tree, new Set()));
    await this.#step(() => file.verifyBlocks());
    await this.#step(() => file.resolveReferences());
    for (const options of this.#plan.writes) await this.#step(() => file.toBytes(options));
    await file.close();
  }

  async #fits(source: Source): Promise<void> {
    const fits = await openFits(source, { ...QUIET, ...this.#plan.read });
    this.opened = true;
    await this.#step(() => this.#visit(fits, new Set()));
    await this.#step(() => fits.verifyChecksums());
    await fits.close();
  }

  async #visit(value: unknown, seen: Set<unknown>): Promise<void> {
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    for (const use of this.#usesOf(value, seen)) await this.#step(use);
    const children = value instanceof Map ? value.values() : Object.values(value);
    if (!ArrayBuffer.isView(value)) for (const child of children) await this.#visit(child, seen);
  }

  #usesOf(value: object, seen: Set<unknown>): (() => unknown)[] {
    const show = (): string => inspect(value);
    if (NDArray.is(value))
      return [show, () => value.toList(), () => value.read({ slice: value.shape.map(() => [1, null, 2]) })];
    if (RaggedArray.is(value)) return [() => value.toList()];
    if (Table.is(value)) return [show, () => value.toRows(), () => value.slice(0, 3).toCsv()];
    if (Quantity.is(value)) return [show, () => value.add(value).toList()];
    if (Time.is(value)) return [show, () => value.toFormat("yday").toList()];
    if (TimeDelta.is(value)) return [show, () => value.to("h").toList()];
    if (!FitsFile.is(value)) return [];
    const rebuilt = (): FitsFile => new FitsFile(value.hdus.map(({ header, data }) => ({ header, data })));
    return [
      ...value.hdus.map((hdu) => () => this.#visit([hdu.header.toObject(), hdu.data], seen)),
      () => value.toBytes(QUIET),
      () => rebuilt().toBytes(QUIET),
    ];
  }
}
