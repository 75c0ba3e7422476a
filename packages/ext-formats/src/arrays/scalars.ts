import { accessOf, Complex, describe, isTaggedString, nodeOf } from "@asdf-ts/core";
import { Table } from "@asdf-ts/ext-table";

/** Text for a unit or a tagged string, which stand for their text. Anything else is itself. */
export function unwrapText(value: unknown): unknown {
  const node = nodeOf(value);
  return isTaggedString(node) ? node.value : (accessOf(value)?.text ?? value);
}

/** A timestamp in UTC, with any digits below a millisecond. */
export function timestampText(date: Date): string {
  return String(describe(date).summary);
}

/** A value in one short line. */
export function gistOf(value: unknown): string {
  const plain = unwrapText(value);
  if (typeof plain === "string")
    return JSON.stringify(plain.length > 200 ? `${plain.slice(0, 200)}…` : plain);
  if (plain === null || Complex.is(plain)) return String(plain);
  const { type, summary, children } = describe(nodeOf(plain));
  if (summary === undefined) return children ? `${type} of ${children.size}` : type;
  return typeof plain === "object" && !Table.is(plain) ? `${type} ${summary}` : summary;
}
