import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Rolldown } from "tsdown";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`== ${name} ${version} (${license}) ==`, ...texts].join("\n\n");
}

/** Writes licenses.txt beside a bundle, with the licence of each package that has code in it. */
export function licenseNotices(): Rolldown.Plugin {
  return {
    name: "license-notices",
    generateBundle(_, bundle): void {
      const ids = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
      // Our own sources are below a node_modules folder too, while a package manager prepares them.
      const outside = ids.filter((id) => !id.startsWith("\0") && !id.endsWith(".ts"));
      const folders = outside.flatMap(
        (id) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/")) ?? [],
      );
      const source = [...new Set(folders.map(noticeOf))].sort().join("\n\n");
      this.emitFile({ type: "asset", fileName: "licenses.txt", source: `${source}\n` });
    },
  };
}
