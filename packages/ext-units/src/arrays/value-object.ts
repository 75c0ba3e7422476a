import { type Access, UsageError } from "@asdf-ts/core";

/** What `file.info()` shows of an object. */
export interface Description {
  type: string;
  summary: string;
}

/** Whether a value carries a brand. Unlike `instanceof`, this holds across copies of the package. */
export function hasBrand(value: unknown, brand: symbol): boolean {
  return typeof value === "object" && value !== null && brand in value;
}

/** Brands a class. `file.info()` and `console.log` show its instances by `toString`; numeric operators throw. */
export function brandClass({ prototype }: { prototype: object }, type: string, brand: symbol): void {
  Object.defineProperties(prototype, {
    [brand]: { value: true },
    [Symbol.toPrimitive]: {
      value(this: object, hint: string): string {
        if (hint !== "number") return this.toString();
        // Otherwise `<` would compare the texts, and find 3 m longer than 20 km.
        throw new UsageError(
          "not-a-number",
          `the ${type} ${this} is not a number: use its methods, not operators`,
        );
      },
    },
    [Symbol.for("asdf-ts.access")]: {
      value(this: { value?: unknown; unit?: unknown; slice?: Access["slice"] }): Access {
        // A unit is the one kind that holds no values.
        if (!this.slice) return { text: String(this) };
        return {
          data: this.value,
          unit: this.unit === undefined ? undefined : String(this.unit),
          parts: () => new Map(Object.entries(this).filter(([, part]) => part !== undefined)),
          slice: this.slice.bind(this),
        };
      },
    },
    [Symbol.for("asdf-ts.describe")]: {
      value(this: object): Description {
        return { type, summary: String(this) };
      },
    },
    [Symbol.for("nodejs.util.inspect.custom")]: {
      value(this: object): string {
        return `${type}(${this})`;
      },
    },
  });
}

/**
 * Sets fields for good. What is written to a file does not come from them alone, so an assignment must
 * fail rather than be lost. The object is not frozen, because it must still be able to remember its tag.
 */
export function setFields<T extends object>(object: T, fields: Partial<T>): void {
  for (const key in fields) Object.defineProperty(object, key, { value: fields[key], enumerable: true });
}
