import { loads } from "@asdf-ts/core";
import { expect, test } from "vitest";

test("a complex tag on a list is refused, even without validation", async () => {
  const file = "#ASDF 1.0.0\n%YAML 1.1\n---\nz: !<tag:stsci.edu:asdf/core/complex-1.0.0> [1]\n...\n";
  await expect(loads(file, { validate: false })).rejects.toMatchObject({ code: "bad-complex", path: ["z"] });
});
