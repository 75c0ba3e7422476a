import type { Store } from "@asdf-ts/core";
import { badUrl, S3Object } from "./object.ts";
import { upload } from "./upload.ts";

export const store: Required<Store> = {
  async open(url, ctx) {
    const object = new S3Object(url, ctx);
    let version: string | undefined;
    const source = await ctx.openHttp(object.address(), async (_, init) => {
      const response = await object.send({
        headers: init?.headers as Record<string, string>,
        signal: init?.signal,
      });
      if (response.ok) version ??= response.headers.get("etag") ?? undefined;
      return response;
    });
    return { size: source.size, version, read: source.read.bind(source), close: source.close?.bind(source) };
  },

  async write(url, chunks, ctx) {
    const object = new S3Object(url, ctx);
    if (object.isVersion) throw badUrl("a version of an object cannot be written");
    await upload(object, chunks, ctx);
  },

  async remove(url, ctx) {
    await new S3Object(url, ctx).exchange({ method: "DELETE", signal: ctx.signal });
  },
};
