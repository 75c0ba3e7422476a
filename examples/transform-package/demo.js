// Uses a transform package. Install this folder in a project that has asdf-ts, and run a copy of this file there.
import { dump, load, Transform, tagObject } from "asdf-ts";

const forward = [
  tagObject("tag:stsci.edu:asdf/transform/shift-1.2.0", { offset: 1 }),
  tagObject("asdf://example.org/tags/cube-1.0.0", { factor: 2 }),
];
await dump({ model: tagObject("tag:stsci.edu:asdf/transform/compose-1.2.0", { forward }) }, "model.asdf");

const { model } = await load("model.asdf");
const transform = await Transform.from(model);
console.log(`2 gives ${transform.evaluate([2])}, and 250 comes from ${transform.inverse.evaluate([250])}`);
