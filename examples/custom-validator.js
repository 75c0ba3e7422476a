// Adds a schema keyword, for a rule that JSON Schema cannot state.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/custom-validator.js
import { dumps, tagObject } from "asdf-ts";

const TAG = "asdf://example.org/vectors/tags/offset-1.0.0";
const SCHEMA = "asdf://example.org/vectors/schemas/offset-1.0.0";

const extensions = {
  extensionUri: "asdf://example.org/vectors/extensions/vectors-1.0.0",
  tags: [{ tagUri: TAG, schemaUris: [SCHEMA] }],
  resources: { [SCHEMA]: { id: SCHEMA, type: "array", items: { type: "number" }, max_norm: 5 } },
  validators: [
    {
      schemaProperty: "max_norm",
      tags: ["asdf://example.org/vectors/tags/offset-*"],
      *validate(limit, node) {
        // Other keywords may be failing too, so the node can be anything.
        if (!Array.isArray(node)) return;
        const norm = Math.hypot(...node.map(Number));
        if (norm > limit) yield `its norm is ${norm}, and at most ${limit} is allowed`;
      },
    },
  ],
};

await dumps({ dither: tagObject(TAG, [3, 4]) }, { extensions });
console.log("[3, 4] is valid");

try {
  await dumps({ dither: tagObject(TAG, [6, 8]) }, { extensions });
} catch (error) {
  console.log(error.message);
}
