import { Hdu } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { dataIn, isNumeric } from "./data.ts";
import type { Node, Outline } from "./outline.ts";
import { oneLine } from "./text.ts";

/** What pipelines call the array that flags an image's pixels, the likeliest first. */
const NAMES = ["dq", "groupdq", "pixeldq", "quality", "flags", "mask"];

/** An array of bits for each pixel of an image. It may lack the image's first axes. */
export interface Flags {
  id: number;
  name: string;
  array: NDArray;
}

/** The flags beside an image: under another key of its map, or in another HDU of its version. */
export function flagsOf(outline: Outline, image: Node): Flags | undefined {
  const node = Hdu.is(image.parent?.value) ? image.parent : image;
  const { shape } = dataIn(node.value) as NDArray;
  const version = Hdu.is(node.value) ? node.value.version : undefined;
  const candidates = [...(node.parent ? outline.children(node.parent).values() : [])].flatMap(
    ({ id, key, value }): Flags[] => {
      const name = Hdu.is(value) ? value.name : String(key);
      if (
        id === node.id ||
        !NAMES.includes(name.toLowerCase()) ||
        (Hdu.is(value) && value.version !== version)
      )
        return [];
      const array = dataIn(value);
      const fits =
        isNumeric(array) &&
        /int|bool/.test(array.datatype) &&
        array.ndim >= 2 &&
        String(shape.slice(-array.ndim)) === String(array.shape);
      return fits ? [{ id, name: oneLine(name), array }] : [];
    },
  );
  const rank = ({ name }: Flags): number => NAMES.indexOf(name.toLowerCase());
  return candidates.sort((a, b) => rank(a) - rank(b))[0];
}

/** Such as `dq 6: bits 1, 2`. `value` is the text of one element, or null if it is masked. */
export function describeFlags({ name, array }: Flags, value: string | null): string {
  if (value === null || array.datatype === "bool8" || value === "0") return `${name} ${value ?? "masked"}`;
  const digits = [...BigInt.asUintN(8 * array.itemSize, BigInt(value)).toString(2)].reverse();
  const bits = digits.flatMap((digit, bit) => (digit === "1" ? [bit] : []));
  return `${name} ${value}: ${bits.length === 1 ? "bit" : "bits"} ${bits.join(", ")}`;
}
