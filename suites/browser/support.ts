import { execFile } from "node:child_process";
import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { repository } from "../support/environment.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** Runs a production build of a Vite project, and gives its warnings. */
export async function viteBuild(project, outDir) {
  const vite = join(repository, "node_modules/vite/bin/vite.js");
  const args = [vite, "build", project, "--outDir", outDir, "--emptyOutDir", "--logLevel", "warn"];
  const env = { ...process.env, NODE_ENV: "production" };
  return (await promisify(execFile)(process.execPath, args, { cwd: repository, env })).stderr;
}

export type Site = Awaited<ReturnType<typeof serveFolder>>;

/** An ordinary web server for a folder, with ranges and CORS. `sent` counts the bytes of each path,
 * and a range that would take that past `allowance` waits until that is raised. A page can POST to /report. */
export async function serveFolder(folder) {
  const sent = {};
  const site = {
    url: "",
    sent,
    allowance: Infinity,
    /** A range that starts at or past this offset is never answered. */
    silentFrom: Infinity,
    /** How many such requests their clients have given up. */
    abandoned: 0,
    hasCors: true,
    nextReport: async () => (await once(server, "report"))[0],
    close: () => server.close().closeAllConnections(),
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    if (pathname === "/report") return server.emit("report", await json(request), response.end());
    const path = join(folder, pathname.replace(/\/$/, "/index.html"));
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (site.hasCors) response.setHeader("access-control-allow-origin", "*");
    response.setHeader("access-control-expose-headers", "content-range");
    if (size === undefined) return response.writeHead(404).end();
    const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
    const [start, end] = [Number(range?.[1] ?? 0), Math.min(Number(range?.[2] || size), size - 1)];
    if (range && start >= site.silentFrom) return response.on("close", () => site.abandoned++);
    while (range && (sent[pathname] ?? 0) + end + 1 - start > site.allowance) await setTimeout(20);
    if (response.destroyed) return;
    sent[pathname] = (sent[pathname] ?? 0) + end + 1 - start;
    if (range) response.setHeader("content-range", `bytes ${start}-${end}/${size}`);
    response.writeHead(range ? 206 : 200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    createReadStream(path, { start, end }).pipe(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  site.url = `http://127.0.0.1:${server.address().port}`;
  return site;
}

/** Collects what a page throws, and what its content policy refuses. */
export function watchForFaults(page) {
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /content.security.policy/i.test(message.text()) && faults.push(message.text()),
  );
  return faults;
}
