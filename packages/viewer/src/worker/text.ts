import { Complex, printable } from "@asdf-ts/core";
import { fieldsOf, datatypeText as wholeDatatypeText } from "@asdf-ts/ext-formats/tools";
import type { Datatype } from "@asdf-ts/ext-ndarray";
import { DROPPED_FOLDER } from "./dropped-files.ts";

/** Text from a file as one short line, in which no character can hide or reorder others. */
export function oneLine(text: string, length = 300): string {
  return printable(text.length > length ? `${text.slice(0, length)}…` : text);
}

/** Like {@link oneLine}, but line feeds and tabs stay. */
export function manyLines(text: string, length = 200_000): string {
  const shown = text.slice(0, length).replace(/[^\n\t]+/g, printable);
  return text.length > length ? `${shown}\n… and ${text.length - length} more characters` : shown;
}

/** The message of anything that was thrown. */
export function explain(error: unknown): string {
  return manyLines(String(Object(error).message ?? error).replaceAll(DROPPED_FOLDER, ""), 4000);
}

/** A tag without the prefix that names its organization. */
export function shortTag(tag: string): string {
  return tag.replace(/^(?:tag:(?:stsci\.edu:asdf\/|[^:]*:)|.*\/tags\/)/, "");
}

/** A datatype in a word. The fields of a record would not fit a row. */
export function datatypeText(datatype: Datatype): string {
  return fieldsOf(datatype) ? "record" : wholeDatatypeText(datatype);
}

/** The fewest digits that tell a number from all others of its datatype. */
function numberText(value: number, datatype: Datatype): string {
  if (Object.is(value, -0)) return "-0";
  if (datatype === "float32" || datatype === "float16" || datatype === "complex64") {
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
  }
  return String(value);
}

/** The text of what `toList` gives. A list that is shorter than `shape` says ends in an ellipsis. */
function valueText(value: unknown, datatype: Datatype, shape: readonly number[] = []): string {
  if (value === null) return "--";
  if (Array.isArray(value)) {
    const items = value.map((item) => valueText(item, datatype, shape.slice(1)));
    return `[${[...items, ...(value.length < shape[0] ? ["…"] : [])].join(", ")}]`;
  }
  if (typeof value === "number") return numberText(value, datatype);
  if (Complex.is(value)) {
    const imaginary = numberText(value.imag, datatype);
    return `${numberText(value.real, datatype)}${imaginary.startsWith("-") ? "" : "+"}${imaginary}i`;
  }
  const fields = fieldsOf(datatype)?.map(
    (field) => `${field.name}: ${valueText(Object(value)[field.name], field.datatype)}`,
  );
  return fields ? `{${fields.join(", ")}}` : String(value);
}

/** The text of a cell, which is null if the cell is masked. */
export function cellText(value: unknown, datatype: Datatype, shape?: readonly number[]): string | null {
  return value === null ? null : oneLine(valueText(value, datatype, shape), 1000);
}
