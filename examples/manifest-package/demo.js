// Writes spectrum.asdf in the current folder, for read.py to check and read.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/manifest-package/demo.js
// Or install this folder in a project that has asdf-ts, and run a copy of this file there with node.
import { Spectrum } from "asdf-example-spectra";
import { dump, load } from "asdf-ts";

// Python asdf 2 reads standards up to 1.5.0.
const tree = { spectrum: new Spectrum(656, 0.25, Float64Array.of(1, 4.5, 2)) };
await dump(tree, "spectrum.asdf", { version: "1.5.0" });

const { spectrum } = await load("spectrum.asdf");
console.log(`From ${spectrum.start} nm in steps of ${spectrum.step}:`, await spectrum.flux.toList());
