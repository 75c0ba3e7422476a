import { fileURLToPath } from "node:url";
import { defaultClientConditions, defineConfig } from "vite";
import { licenseNotices } from "../../scripts/license-notices.ts";

const packages = fileURLToPath(new URL("..", import.meta.url));

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  base: "./",
  resolve: {
    // An install from git has no workspace links, and builds no other package first.
    alias: [
      { find: /^@asdf-ts\/([\w-]+)$/, replacement: `${packages}$1/src/index.ts` },
      { find: "@asdf-ts/ext-formats/image", replacement: `${packages}ext-formats/src/image/index.ts` },
      { find: "@asdf-ts/ext-formats/tools", replacement: `${packages}ext-formats/src/tools.ts` },
    ],
    conditions: ["asdf-ts-source", ...defaultClientConditions],
  },
  // Modules, so that a codec is fetched only when a file needs it. The viewer never exports to Arrow.
  worker: {
    format: "es",
    plugins: () => [licenseNotices()],
    rolldownOptions: { external: ["apache-arrow"] },
  },
  build: {
    outDir: "dist/page",
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
