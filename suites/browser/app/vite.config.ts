import { fileURLToPath } from "node:url";
import { defaultClientConditions, defineConfig } from "vite";

const repository = fileURLToPath(new URL("../../..", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^asdf-ts$/, replacement: `${repository}src/index.ts` },
      { find: /^@asdf-ts\/([\w-]+)$/, replacement: `${repository}packages/$1/src/index.ts` },
    ],
    conditions: ["asdf-ts-source", ...defaultClientConditions],
  },
});
