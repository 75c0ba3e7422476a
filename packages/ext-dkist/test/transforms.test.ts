import { tagObject } from "@asdf-ts/core";
import dkist from "@asdf-ts/ext-dkist";
import { Transform } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { expectMapping, expectNear, options, scale, t } from "../../ext-wcs/test/support.ts";

const node = (kind, fields) => tagObject(`asdf://dkist.nso.edu/tags/${kind}-1.1.0`, { ...fields });
const build = (one) => Transform.from(one, { ...options, extensions: [dkist, options.extensions] });

/** Two exposures. The second points elsewhere, and is turned by a right angle. */
// biome-ignore format: one table a line
const pointings = {
  crpix: [5, 6],
  cdelt: [2, 3],
  crval_table: [[10, 0], [50, 20]],
  pc_table: [[[1, 0], [0, 1]], [[0, -1], [1, 0]]],
  projection: t("zenithal_equidistant"),
};
const varying = node("varying_celestial_transform", pointings);
const NONE = [Number.NaN, Number.NaN];
const BOTH_WAYS = true;

// biome-ignore format: one case a line
test.each([
  [varying, [7, 6, 0], [14, 0]],
  [varying, [7, 6, 0.6], [50, 26]],
  [varying, [7, 6, 0.5], [14, 0]],
  [varying, [7, 6, 2], NONE],
  [node("inverse_varying_celestial_transform", pointings), [50, 26, 1], [7, 6]],
  [node("varying_celestial_transform_slit", { ...pointings, crpix: [5, 1] }), [7, 1], [50, 26]],
  [node("coupled_compound_model", { forward: [varying, scale(60)], shared_inputs: 1 }), [7, 6, 1], [50, 26, 60], BOTH_WAYS],
  [node("ravel_model", { array_shape: [3, 4], order: "C" }), [2, 1.25], [9.25], BOTH_WAYS],
  [node("ravel_model", { array_shape: [3, 4], order: "F" }), [2, 1], [5], BOTH_WAYS],
])("a known answer (case %#)", async (one, ...mapping) => {
  expectMapping(await build(one), ...mapping);
});

test("an asymmetric mapping has a way back of its own", async () => {
  const mapping = await build(
    node("asymmetric_mapping_model", { forward_mapping: [1, 0, 1], backward_mapping: [1, 2] }),
  );
  expectNear([...mapping.evaluate([7, 8]), ...mapping.inverse.evaluate([1, 2, 3])], [8, 7, 8, 2, 3]);
});

test("tables of different lengths are refused", async () => {
  const bad = node("varying_celestial_transform", { ...pointings, crval_table: [[1, 2]] });
  await expect(build(bad)).rejects.toThrow(/an entry for each exposure/);
});
