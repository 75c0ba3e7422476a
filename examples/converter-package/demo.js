// Uses a converter package. Nothing registers it: it is discovered.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/converter-package/demo.js
// Or install this folder in a project that has asdf-ts, and run a copy of this file there with node.
import { Fraction } from "asdf-example-fractions";
import { dumps, loads } from "asdf-ts";

const { ratio } = await loads(await dumps({ ratio: new Fraction(2, 3) }));
console.log(`Read back ${ratio}`);

await dumps({ ratio: new Fraction(1, 0) }).catch((error) => console.log(error.message));
