import type { NumericType } from "./datatype.ts";
import type { Element } from "./element.ts";

/** Whether NumPy calls the cast from one datatype to another "safe". Records go by position, not by name. */
export function castsSafely(from: Element, to: Element): boolean {
  if (from.kind === "record" || to.kind === "record") {
    if (from.kind !== "record" || to.kind !== "record" || from.members.length !== to.members.length)
      return false;
    return from.members.every(({ element, shape }, index) => {
      const target = to.members[index];
      return (
        (shape.length === 0 || String(shape) === String(target.shape)) && castsSafely(element, target.element)
      );
    });
  }
  if (to.kind === "number") return from.kind === "number" && numberFits(from.type, to.type);
  const [encoding, width] = to.datatype;
  if (from.kind === "string" && from.datatype[0] === "ucs4" && encoding === "ascii") return false;
  // To NumPy, a width of 0 is any width.
  return width === 0 || width >= (from.kind === "string" ? from.datatype[1] : textWidth(from.type));
}

function numberFits(from: NumericType, to: NumericType): boolean {
  const isInteger = from.family === "int" || from.family === "uint";
  if (from.family === "bool") return true;
  if (from.family === to.family) return to.size >= from.size;
  if (to.family === "int") return from.family === "uint" && to.size > from.size;
  // NumPy lets 64-bit integers into float64, though that loses digits.
  const floatSize = isInteger ? Math.min(2 * from.size, 8) : from.size;
  if (to.family === "float") return isInteger && to.size >= floatSize;
  return to.family === "complex" && to.size / 2 >= floatSize;
}

/** The characters that NumPy allows for a number as text. */
function textWidth({ family, size }: NumericType): number {
  const digits = Math.ceil(8 * size * Math.log10(2));
  return { bool: 5, uint: digits, int: digits + 1, float: 32, complex: 64 }[family];
}
