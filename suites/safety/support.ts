import { mkdirSync, mkdtempSync, readdirSync, readlinkSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build } from "tsdown";
import { expect, onTestFinished } from "vitest";
import { repository } from "../support/environment.ts";

function removedLater(path) {
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

export const emptyFolder = () => removedLater(realpathSync(mkdtempSync(join(tmpdir(), "asdf-safety-"))));

/** A program of this checkout as plain JavaScript, which starts much sooner than through tsx. */
export async function bundled(entry) {
  // Below node_modules, it finds the dependencies.
  const cache = join(repository, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const outDir = removedLater(mkdtempSync(join(cache, "safety-")));
  await build({
    ...{ config: false, cwd: repository, entry, outDir, dts: false, logLevel: "error" },
    deps: { alwaysBundle: ["reflect-metadata/lite", "tsyringe", "tslib"] },
    inputOptions: { resolve: { conditionNames: ["asdf-ts-source", "node", "module", "import", "default"] } },
  });
  return join(outDir, basename(entry).replace(/ts$/, "mjs"));
}

export const failsWith = (promise, code, message = "") =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringContaining(message) });

/** The files in a folder, or with a name, that this process has open. */
export function openHandles(text) {
  const targets = readdirSync("/proc/self/fd").map((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return "";
    }
  });
  return targets.filter((target) => target.includes(text));
}

/** A loopback server that notes its requests. */
export async function serve(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handler(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
