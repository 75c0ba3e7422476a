// A converter that keeps its bytes in a binary block, and reads them only when asked.
// Run from the checkout: npx tsx --conditions=asdf-ts-source examples/block-converter.js
import { dumps, open } from "asdf-ts";

class Attachment {
  /** `content` is a Uint8Array, or a Block of the file that the attachment was read from. */
  constructor(name, content) {
    this.name = name;
    this.content = content;
  }

  async text() {
    const bytes = this.content instanceof Uint8Array ? this.content : await this.content.read();
    return new TextDecoder().decode(bytes);
  }
}

const extensions = {
  extensionUri: "asdf://example.org/attachments/extensions/attachments-1.0.0",
  tags: ["asdf://example.org/attachments/tags/attachment-1.0.0"],
  converters: [
    {
      tags: ["asdf://example.org/attachments/tags/attachment-*"],
      types: [Attachment],
      toTree: ({ name, content }, _tag, ctx) => ({ name, source: ctx.addBlock(content) }),
      fromTree: ({ name, source }, _tag, ctx) => new Attachment(name, ctx.getBlock(source)),
    },
  ],
};

const log = new Attachment("night.log", new TextEncoder().encode("Clear skies all night."));
const file = await open(await dumps({ log }, { extensions, compression: "zlib" }), { extensions });

// The block is copied as it is stored, without being decompressed.
file.tree.log.name = "renamed.log";
const copy = await open(await file.toBytes(), { extensions });
await file.close();

const [{ dataSize, compression }] = await copy.blocks();
console.log(`${copy.tree.log.name}, ${dataSize} bytes, ${compression}: ${await copy.tree.log.text()}`);
await copy.close();
