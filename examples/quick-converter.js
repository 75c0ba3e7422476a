// Teaches asdf-ts one class at run time, with no package and no schema.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/quick-converter.js
import { dumps, getConfig, loads, readYaml } from "asdf-ts";

class Rectangle {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  get area() {
    return this.width * this.height;
  }
}

getConfig().addExtension({
  extensionUri: "asdf://example.org/shapes/extensions/shapes-1.0.0",
  tags: ["asdf://example.org/shapes/tags/rectangle-1.0.0"],
  converters: [
    {
      tags: ["asdf://example.org/shapes/tags/rectangle-*"],
      types: [Rectangle],
      toTree: ({ width, height }) => ({ width, height }),
      fromTree: ({ width, height }) => new Rectangle(width, height),
    },
  ],
});

const bytes = await dumps({ field: new Rectangle(5, 4) });
console.log(await readYaml(bytes));
console.log("The area is", (await loads(bytes)).field.area);
