import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { IoError, UsageError } from "@asdf-ts/core";
import { print } from "../terminal/output.ts";
import { commandTemplate } from "./command-template.ts";
import { compressorTemplate } from "./compressor-template.ts";
import { converterTemplate } from "./converter-template.ts";
import { copyLibrary, findLibrary } from "./library.ts";
import { namesFor } from "./names.ts";
import { packageFiles } from "./package-files.ts";

const TEMPLATES = { converter: converterTemplate, compressor: compressorTemplate, command: commandTemplate };

interface CreateFlags {
  kind: keyof typeof TEMPLATES;
  dir?: string;
  vendor?: boolean;
}

export async function createPlugin(given: string, { kind, dir, vendor }: CreateFlags): Promise<void> {
  if (vendor) return fillVendor(dir ?? given);
  const isPath = !given.startsWith("@") && /[\\/]/.test(given);
  const name = isPath ? basename(resolve(given)) : given;
  const names = namesFor(name);
  const folder = dir ?? (isPath ? given : basename(name));
  checkEmpty(folder);
  const library = findLibrary();
  const template = TEMPLATES[kind](names, library.name);
  writePackage(folder, packageFiles(names, template, library.name), (vendor) =>
    copyLibrary(library, vendor, template.usesArrays),
  );
  await print(
    `Made the ${kind} plugin ${name} in ${folder}. In that folder, run:`,
    "",
    "  npm install",
    "  npm test",
    "",
    "Its README.md says what to change, and how to install it.",
  );
}

/** Puts this installation in the `vendor` folder of a package that was made earlier. */
async function fillVendor(folder: string): Promise<void> {
  const manifest = join(folder, "package.json");
  const text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
  const library = findLibrary();
  if (!new RegExp(`"${library.name}":\\s*"file:vendor"`).test(text)) {
    const reason = `this is not a package that create-plugin made with ${library.name}`;
    throw new UsageError("no-project", reason, { file: folder });
  }
  const vendor = join(folder, "vendor");
  if (existsSync(vendor) && realpathSync(vendor) === realpathSync(library.folder))
    throw new UsageError("no-project", "run this from another installation, not the one in this folder", {
      file: vendor,
    });
  // Chunks are named by their content, so an older copy's would otherwise stay.
  rmSync(join(vendor, "dist"), { recursive: true, force: true });
  copyLibrary(library, vendor, text.includes("file:vendor/arrays"));
  await print(`Copied ${library.name} to ${vendor}. Now run npm install there.`);
}

function checkEmpty(folder: string): void {
  if (!existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0)) return;
  throw new UsageError(
    "folder-not-empty",
    "this exists and is not an empty folder; choose another with --dir",
    {
      file: folder,
    },
  );
}

function writePackage(folder: string, files: Record<string, string>, fill: (vendor: string) => void): void {
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    fill(join(folder, "vendor"));
  } catch (cause) {
    // Half a package would make the next attempt refuse the folder.
    const made = [...Object.keys(files), "vendor"].map((path) => join(folder, path.split("/")[0]));
    for (const path of made) if (existsSync(path)) rmSync(path, { recursive: true });
    throw new IoError("write-failed", `cannot write: ${(cause as Error).message}`, { file: folder, cause });
  }
}
