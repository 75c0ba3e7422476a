import { type Extension, type Store, VERSION } from "@asdf-ts/core";

export type { S3Credentials, S3Options } from "./options.ts";

const loaded = async (): Promise<Required<Store>> => (await import("./store.ts")).store;

/** The store's code and its signer are imported when an `s3:` URL is first met. */
const s3: Store = {
  open: async (url, ctx) => (await loaded()).open(url, ctx),
  write: async (url, chunks, ctx) => (await loaded()).write(url, chunks, ctx),
  remove: async (url, ctx) => (await loaded()).remove(url, ctx),
};

const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/s3/extensions/s3-1.0.0",
    package: { name: "@asdf-ts/ext-s3", version: VERSION },
    contributes: { stores: { s3 } },
    precedence: "builtin",
  },
];

export default extensions;
