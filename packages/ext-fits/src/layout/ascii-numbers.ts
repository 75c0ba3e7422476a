import type { AsciiField } from "./fields.ts";

const REAL = /^([+-]?)(\d*)(\.?)(\d*)(?:[ED]([+-]?\d+)|([+-]\d+))?$/i;
const SPECIAL = /^([+-]?)(nan|inf(?:inity)?)$/i;

/** Reads a number as Fortran does, except that a blank real is NaN. Gives undefined for text that is no number. */
export function parseAsciiNumber(text: string, { code, decimals }: AsciiField): number | bigint | undefined {
  if (code === "I") return /^(?:[+-]?\d+)?$/.test(text) ? BigInt(text) : undefined;
  if (text === "") return Number.NaN;
  const special = SPECIAL.exec(text);
  if (special) return /nan/i.test(text) ? Number.NaN : Number(`${special[1]}Infinity`);
  const [, sign, whole, point, fraction, lettered, bare] = REAL.exec(text) ?? [];
  if (!whole && !fraction) return undefined;
  // Without a point, the format says how many of the digits are decimals.
  return Number(`${sign}${whole}.${fraction}e${Number(lettered ?? bare ?? 0) - (point ? 0 : decimals)}`);
}

/** Text that fits the field and reads back as exactly `value`, if there is any. */
export function formatAsciiNumber(value: number | bigint, field: AsciiField): string | undefined {
  const spellings = field.code === "I" ? [String(value)] : spellReal(Number(value), field);
  const wanted = field.code === "I" ? BigInt(value) : value;
  return spellings.find(
    (text) =>
      text.length <= field.size && text !== field.blank && Object.is(parseAsciiNumber(text, field), wanted),
  );
}

function spellReal(value: number, { code, decimals }: AsciiField): string[] {
  if (Number.isNaN(value)) return [""];
  if (!Number.isFinite(value)) return [];
  const [size, digits] = [Math.abs(value), Math.min(decimals, 100)];
  const usual =
    code === "F" ? size.toFixed(digits) : size.toExponential(digits).replace(/(?<=e[+-])\d$/, "0$&");
  return [usual, String(size), size.toExponential()]
    .map((text) => text.replace(/^\d+(?=e|$)/, "$&.").replace("e", code === "D" ? "D" : "E"))
    .flatMap((text) => [text, text.replace(/^0(?=\.\d)/, "").replace("+", "")])
    .map((text) => (value < 0 || Object.is(value, -0) ? `-${text}` : text));
}
