import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as asdf from "asdf-ts";
import { expect, test } from "vitest";
import { corpus } from "../support/environment.ts";

const shared = join(corpus, "..");
const { check, readCases } = await import(pathToFileURL(join(shared, "tools/wcs.mjs")).href);
const cases = readCases(shared);

/** Six cases record a fault of gwcs 0.18.3, which 1.0.3 does not have on the same files. What is sound in them is checked. */
function soundPartOf(one) {
  // It takes the index of the first wavelength for all the others.
  if (one.name.startsWith("models/old-1.5/sellmeier_zemax/")) {
    expect(new Set(one.outputs[0].map((index) => index.toFixed(3))).size).toBeLessThan(3);
    return { ...one, inputs: [one.inputs[0].slice(0, 1)], outputs: [one.outputs[0].slice(0, 1)] };
  }
  // Its `forward_transform` of several steps has lost the bounding box, which calling the WCS itself applies.
  if (/^real\/generated\/old_(nircam|no_inverse|roman_wfi|subarray)$/.test(one.name)) {
    expect(one.outputs.flat()).not.toContain(null);
    return { ...one, bounding_box: false };
  }
  return one;
}

test("the cases are there", () => expect(cases.length).toBeGreaterThan(900));

test.each(cases.map((one) => [one.name, one]))("%s", async (_, one) => {
  await expect(check(asdf, soundPartOf(one), one.file && join(shared, one.file))).resolves.toBeUndefined();
});
