import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const plugin = (name, entry) =>
  JSON.stringify({
    name: `${name}-codec`,
    type: "module",
    imports: { "#key": "./key.js" },
    asdf: { plugins: { [name]: entry } },
  });

/** A plugin that runs anywhere, through imports of every kind, and two that need Node. */
const FILES = {
  "flip-codec/package.json": plugin("flip", { module: "./index.js", schemas: "./schemas" }),
  "flip-codec/secret.js": "",
  "flip-codec/key.js":
    'import settings from "./settings.json" with { type: "json" }; export const { key } = settings;',
  "flip-codec/settings.json": '{ "key": 255 }',
  "flip-codec/schemas/label.yaml":
    "%YAML 1.1\n---\nid: asdf://example.org/schemas/label-1.0.0\ntype: object\nrequired: [text]\n",
  "flip-codec/index.js": `import { key } from "#key";
    import { flip } from "flipper";
    await import("node:os").catch(() => {});
    export default {
      extensionUri: "asdf://example.org/extensions/flip-1.0.0",
      tags: [{ tagUri: "asdf://example.org/tags/label-1.0.0", schemaUris: ["asdf://example.org/schemas/label-1.0.0"] }],
      converters: [{ tags: ["asdf://example.org/tags/label-*"], types: [], toTree() {}, async fromTree({ text }) {
        return (await import("asdf-ts")).NDArray.from([...text]);
      } }],
      compressors: [{ label: "flip", *compress(data) { yield flip(data, key); }, async decompress(chunks, out) {
        let length = 0;
        for await (const chunk of chunks) { out.set(flip(chunk, key), length); length += chunk.length; }
        return length;
      } }],
    };`,
  "flipper/package.json": JSON.stringify({
    name: "flipper",
    main: "main",
    browser: { "./for-node.js": "./for-browsers.js" },
  }),
  "flipper/main.js": 'module.exports = require("./for-node");',
  "flipper/for-node.js":
    'require("node:fs"); exports.flip = (bytes, key) => bytes.map((byte) => byte ^ key);',
  "flipper/for-browsers.js":
    'try { require("fs"); } catch {} exports.flip = (bytes, key) => bytes.map((byte) => byte ^ key);',
  "native-codec/package.json": plugin("native", "./index.js"),
  "native-codec/index.js":
    'import "node:zlib"; export default { extensionUri: "asdf://example.org/extensions/native-1.0.0" };',
  "late-codec/package.json": plugin("late", "./index.js"),
  "late-codec/index.js":
    'export default () => ({ extensionUri: "asdf://example.org/extensions/" + process.platform + "-1.0.0" });',
};

/** Makes a project that has those plugins installed, and gives its folder. */
export function pluginProject(folder) {
  for (const [name, text] of Object.entries(FILES)) {
    const path = join(folder, "node_modules", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const dependencies = { "flip-codec": "*", "native-codec": "*", "late-codec": "*" };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "project", dependencies }));
  return folder;
}
