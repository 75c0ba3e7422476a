import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "tsdown";
import { nodeBundle } from "../tsdown.config.ts";

const ROOT = dirname(import.meta.dirname);

/** A project that has installed `asdf-ts`. Third-party packages are found above it, in the repository. */
export const PROJECT = join(import.meta.dirname, "dist");

const LAZY_PLUGINS = 50;

const PRINT_NAME = `import { open } from "asdf-ts";
const file = await open(process.argv[2]);
console.log(file.tree.name);
await file.close();
`;

function put(path: string, content: string | object): void {
  mkdirSync(dirname(join(PROJECT, path)), { recursive: true });
  writeFileSync(join(PROJECT, path), typeof content === "string" ? content : JSON.stringify(content));
}

/** Another project, which also depends on plugins that no file needs. */
function putCrowdedProject(): void {
  const dependencies: Record<string, string> = { "asdf-ts": "*" };
  for (let number = 0; number < LAZY_PLUGINS; number++) {
    const name = `plugin-${number}`;
    const plugins = { main: { module: "./index.js", tags: [`asdf://example.org/${name}/tags/*`] } };
    put(`crowded/node_modules/${name}/package.json`, {
      name,
      version: "1.0.0",
      type: "module",
      asdf: { plugins },
    });
    put(`crowded/node_modules/${name}/index.js`, "process.exit(1);");
    dependencies[name] = "*";
  }
  put("crowded/package.json", { name: "crowded", type: "module", dependencies });
  put("crowded/open.js", PRINT_NAME);
}

/** Builds the root package as `npm run build` does, less its declarations, and the programs that use it. */
export async function buildProject(): Promise<void> {
  rmSync(PROJECT, { recursive: true, force: true });
  const installed = join(PROJECT, "node_modules/asdf-ts");
  const common = { config: false, cwd: ROOT, dts: false, clean: false, logLevel: "error" } as const;
  await build({ ...nodeBundle, ...common, outDir: join(installed, "dist") });
  cpSync(join(ROOT, "package.json"), join(installed, "package.json"));
  await build({
    ...common,
    entry: ["bench/node/worker.ts", "bench/node/make-shape.ts"],
    outDir: PROJECT,
    fixedExtension: false,
    deps: { neverBundle: ["asdf-ts"] },
  });
  put("package.json", { name: "bench", type: "module", dependencies: { "asdf-ts": "*" } });
  put("open.js", PRINT_NAME);
  put("bare.js", 'console.log("tiny");');
  putCrowdedProject();
}
