import extension from "../../../packages/ext-compress/src/index.ts";

/** Lists the labels that restore a sample: from the server's stored form, or else from their own. */
export async function restoredLabels() {
  const download = async (name) => new Uint8Array(await (await fetch(`/${name}`)).arrayBuffer());
  const data = await download("data");
  const labels = [];
  for (const codec of extension.compressors) {
    async function* stored() {
      yield* codec.compress ? codec.compress(data, {}) : [await download(codec.label)];
    }
    const out = new Uint8Array(data.length);
    await codec.decompress(stored(), out);
    if (out.every((byte, i) => byte === data[i])) labels.push(codec.label);
  }
  return labels;
}
