// Checks a whole tree against a schema, with no tags and no converter.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/document-schema/demo.js
import { dumps, loads, NDArray } from "asdf-ts";

const customSchema = new URL("image-product.yaml", import.meta.url);
const image = NDArray.from(new Float32Array(6), [2, 3]);

const bytes = await dumps({ image, filter: "g" }, { customSchema });
console.log("Valid, with filter", (await loads(bytes, { customSchema })).filter);

try {
  await dumps({ image: new Float32Array(6), filter: "green" }, { customSchema });
} catch (error) {
  console.log(error.message);
}
