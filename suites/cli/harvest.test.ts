import { join } from "node:path";
import { dump, NDArray, Quantity, Time, Wcs } from "asdf-ts";
import { expect, test } from "vitest";
import { cli, scratch } from "../../packages/cli/test/support.ts";
import { newPython, newPythonPath } from "../support/environment.ts";

const at = scratch();

test.skipIf(!newPythonPath)("DuckDB queries a harvested survey by time, integer and footprint", async () => {
  const files = [at("missing.asdf")];
  for (const day of [1, 2, 3]) {
    const { node: wcs } = await Wcs.tangentPlane({ center: [10 * day, 0], scale: 0.1, size: [4, 4] });
    const start = new Time(`2027-01-0${day}T00:00:37.000001`, { scale: "tai" });
    const meta = {
      wcs,
      start,
      id: 2n ** 60n + BigInt(day),
      length: new Quantity(day, day === 1 ? "s" : "min"),
    };
    files.push(at(`${day}.asdf`));
    await dump({ data: NDArray.from(new Float32Array(16), [4, 4]), meta }, files.at(-1));
  }
  await cli("harvest", ...files, "--key", "start", "id", "length", "--footprint", "-o", at("survey.parquet"));
  const rows = JSON.parse(
    await newPython(join(import.meta.dirname, "query_survey.py"), at("survey.parquet")),
  );
  expect(rows).toEqual({
    late: [["2027-01-03 00:00:00.000001", "1152921504606846979", 180, 30]],
    failed: 1,
    unit: "s",
  });
});
