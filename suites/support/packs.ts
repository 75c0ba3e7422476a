import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { repository } from "./environment.ts";

/** The environment of a user's own shell, without what npm and vitest add to ours. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_|INIT_CWD|NODE_(ENV|PATH|OPTIONS)|VITEST)/.test(name),
  ),
);

/** Runs a program and returns what it printed. A failure carries all its output. */
export async function run(command, args, cwd) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    error.message += error.stdout;
    throw error;
  }
}

/** The folders of the packages that are released. A private one is bundled into those that use it. */
export const released = readdirSync(join(repository, "packages")).filter(
  (name) => !JSON.parse(readFileSync(join(repository, "packages", name, "package.json"))).private,
);

/** The tarballs that `npm run packs` has made, by folder name; the all-in-one package is `root`. */
export async function packs() {
  const { version } = JSON.parse(readFileSync(join(repository, "package.json")));
  const tarball = (name) => join(repository, "packs", `${name}-${version}.tgz`);
  return {
    root: tarball("asdf-ts"),
    ...Object.fromEntries(released.map((name) => [name, tarball(`asdf-ts-${name}`)])),
  };
}

const scratch = mkdtempSync(join(tmpdir(), "asdf-projects-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Makes a project with no dependencies, outside the checkout, and returns its folder. */
export function emptyProject(files = {}) {
  const project = mkdtempSync(join(scratch, "project-"));
  const manifest = JSON.stringify({ name: "app", private: true, type: "module" });
  for (const [name, text] of Object.entries({ "package.json": manifest, ...files })) {
    mkdirSync(join(project, name, ".."), { recursive: true });
    writeFileSync(join(project, name), text);
  }
  return project;
}
