import { binary } from "../../tree/scalars.ts";
import type { ScalarType } from "./scalar-type.ts";

/** The bytes that fill one line of 76 characters. */
const BYTES_IN_LINE = 57;

/** Bytes in base64. They are formatted as lines, each with its line break. */
export const binaryType: ScalarType<Uint8Array> = {
  name: "binary",
  parse(text: string): Uint8Array | undefined {
    let decoded: string;
    try {
      decoded = atob(text);
    } catch {
      return undefined;
    }
    const bytes = new Uint8Array(decoded.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
    return binary(bytes);
  },
  format(bytes: Uint8Array): string {
    let text = "";
    for (let start = 0; start < bytes.length; start += BYTES_IN_LINE) {
      text += `${btoa(String.fromCharCode(...bytes.subarray(start, start + BYTES_IN_LINE)))}\n`;
    }
    return text;
  },
};
