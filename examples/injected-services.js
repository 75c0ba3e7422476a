// A plugin class that is handed services: core's host, and a catalogue that the application provides.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/injected-services.js
import { dumps, getConfig, loads, withConfig } from "asdf-ts";

class Star {
  constructor(id, name) {
    this.id = id;
    this.name = name;
  }
}

/** Files hold only a star's id. Its name is looked up on reading. */
class StarExtension {
  static inject = ["asdf.host", "example.catalogue"];

  extensionUri = "asdf://example.org/stars/extensions/stars-1.0.0";
  tags = ["asdf://example.org/stars/tags/star-1.0.0"];

  constructor(host, catalogue) {
    this.converters = [
      {
        tags: ["asdf://example.org/stars/tags/star-*"],
        types: [Star],
        toTree: (star) => star.id,
        fromTree(id) {
          if (catalogue.has(id)) return new Star(id, catalogue.get(id));
          throw new host.ConversionError("unknown-star", `the catalogue has no ${id}`);
        },
      },
    ];
  }
}

getConfig()
  .provide("example.catalogue", new Map([["HIP 32349", "Sirius"]]))
  .addExtension(StarExtension);

const bytes = await dumps({ target: new Star("HIP 32349") });
console.log("The target is", (await loads(bytes)).target.name);

// A scope has its own services, and gets its own instance of the class.
await withConfig({}, async (config) => {
  config.provide("example.catalogue", new Map());
  await loads(bytes).catch((error) => console.log(error.message));
});
