import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defaultClientConditions, defineConfig, type Plugin } from "vite";

const packages = fileURLToPath(new URL("..", import.meta.url));

/** Ships the licences of the packages in the worker, which Vite's own `build.license` does not look into. */
function licenses(): Plugin {
  const notice = (folder: string): string => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    return [`== ${name} ${version} (${license}) ==`, ...texts].join("\n\n");
  };
  return {
    name: "licenses",
    generateBundle(_, bundle): void {
      const ids = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
      // Our own sources are below a node_modules folder too, while a package manager prepares them.
      const outside = ids.filter((id) => !id.startsWith("\0") && !id.endsWith(".ts"));
      const folders = outside.flatMap((id) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []);
      const source = [...new Set(folders.map(notice))].sort().join("\n\n");
      this.emitFile({ type: "asset", fileName: "licenses.txt", source: `${source}\n` });
    },
  };
}

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  base: "./",
  resolve: {
    // An install from git has no workspace links, and builds no other package first.
    alias: [{ find: /^@asdf-ts\/([\w-]+)$/, replacement: `${packages}$1/src/index.ts` }],
    conditions: ["asdf-ts-source", ...defaultClientConditions],
  },
  // Modules, so that a codec is fetched only when a file needs it. The viewer never exports to Arrow.
  worker: { format: "es", plugins: () => [licenses()], rolldownOptions: { external: ["apache-arrow"] } },
  build: {
    outDir: "dist/page",
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
