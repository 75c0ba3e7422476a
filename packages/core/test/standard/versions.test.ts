import { expect, test } from "vitest";
import { compareVersions, isRequirement, meetsRequirement } from "../../src/standard/versions.ts";

test("versions compare by number, and a missing part is 0", () => {
  expect(compareVersions("1.10.0", "1.9.0")).toBe(1);
  expect(compareVersions("1.6", "1.6.0")).toBe(0);
  expect(compareVersions("1.6", "1.6.1")).toBe(-1);
});

test.each([
  [{ gt: "1.5.0" }, [false, false, true]],
  [{ gte: "1.5.0" }, [false, true, true]],
  [{ lt: "1.5.0" }, [true, false, false]],
  [{ lte: "1.5.0" }, [true, true, false]],
  [{ gt: "1.4.0", lt: "1.6.0" }, [false, true, false]],
  ["1.5", [false, true, false]],
  [undefined, [true, true, true]],
])("the requirement %j admits 1.4.0, 1.5.0 and 1.6.0 as %j", (requirement, verdicts) => {
  expect(["1.4.0", "1.5.0", "1.6.0"].map((version) => meetsRequirement(version, requirement))).toEqual(
    verdicts,
  );
});

test("a requirement is a version or bounds, not a range in text", () => {
  const values = ["1.6.0", { gte: "1.5" }, ">=1.5.0", { min: "1.5.0" }, { lt: 2 }, null];
  expect(values.map(isRequirement)).toEqual([true, true, false, false, false, false]);
});
