import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { dump, dumps, exportTo, load, tagObject } from "@asdf-ts/core";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { settingsOf } from "../src/files/input.ts";
import { Offer } from "../src/view/offer.ts";
import { startServer } from "../src/view/server.ts";
import { cli, scratch } from "./support.ts";

const at = scratch();
vi.mock("../src/view/page.ts", async (original) => ({ ...(await original()), findPage: () => at("page") }));

beforeAll(async () => {
  for (const folder of ["page/assets", "data/parts", "bin"]) mkdirSync(at(folder), { recursive: true });
  writeFileSync(at("page/index.html"), "the page");
  writeFileSync(at("page/assets/code.js"), "the code");
  for (const name of ["outside.asdf", "data/neighbour.asdf", "data/parts/block.asdf"])
    await dump({ values: Uint8Array.of(1, 2, 3) }, at(name));
  writeFileSync(at("data/notes.txt"), "private");
  symlinkSync(at("outside.asdf"), at("data/link.asdf"));
});

async function serve(name, flags = {}) {
  const offer = name && (await Offer.open(name, settingsOf(flags)));
  const errors = [];
  const server = await startServer({ page: at("page"), offer, onError: (error) => errors.push(error.code) });
  onTestFinished(async () => {
    await server.close();
    await offer?.close();
  });
  const url = new URL(server.url);
  const ask = (path, headers = {}) =>
    new Promise((resolve, reject) => {
      get({ host: url.hostname, port: url.port, path, headers }, async (response) => {
        const body = Buffer.concat(await response.toArray());
        resolve({ status: response.statusCode, headers: response.headers, body });
      }).on("error", reject);
    });
  return { url, ask, errors, fileUrl: new URL(url.searchParams.get("url") ?? "", url) };
}

function writeNaming(name, ...sources) {
  const nodes = sources.map(
    (source, n) =>
      `a${n}: !core/ndarray-1.1.0 {source: ${source}, datatype: uint8, byteorder: big, shape: [3]}\n`,
  );
  const head =
    "#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n";
  writeFileSync(at(name), `${head}${nodes.join("")}...\n`);
  return at(name);
}

test("with no file there is only the page, under a content policy", async () => {
  const { url, ask } = await serve();
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { body, headers } = await ask("/");
  expect(String(body)).toBe("the page");
  expect(headers["content-security-policy"]).toContain("script-src 'self' 'wasm-unsafe-eval';");
  expect((await ask("/assets/code.js")).headers["content-type"]).toContain("javascript");
  for (const path of ["/assets", "/../outside.asdf", "/assets/%2e%2e/%2e%2e/outside.asdf", "//", "/%"])
    expect((await ask(path)).status).toBe(404);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
});

test("other Host headers are refused", async () => {
  const { url, ask } = await serve(at("outside.asdf"));
  const statusFor = async (host) => (await ask("/file/outside.asdf", { host })).status;
  expect(await statusFor(`localhost:${url.port}`)).toBe(200);
  for (const host of [`example.org:${url.port}`, `localhost.example.org:${url.port}`, "127.0.0.1"])
    expect(await statusFor(host)).toBe(403);
});

test("ranges are served, under a validator that changes with the file", async () => {
  await dump({ edition: 1 }, at("changing.asdf"));
  const bytes = readFileSync(at("changing.asdf"));
  const { ask, url } = await serve(at("changing.asdf"));
  const range = (text, headers) => ask("/file/changing.asdf", { range: `bytes=${text}`, ...headers });
  const { status, headers, body } = await range("1-4");
  expect([status, headers["content-range"], String(body)]).toEqual([
    206,
    `bytes 1-4/${bytes.length}`,
    "ASDF",
  ]);
  expect(String((await range("-4")).body)).toBe("...\n");
  expect((await range("5-99999")).body).toEqual(bytes.subarray(5));
  expect((await range(`${bytes.length}-`)).status).toBe(416);
  expect((await range("4-1")).body).toEqual(bytes);
  expect((await range("0-", { "if-range": headers.etag })).status).toBe(206);
  expect((await ask("/")).headers.location).toBe(`/${url.search}`);

  await dump({ edition: 2 }, at("changing.asdf"));
  const changed = await range("1-4", { "if-range": headers.etag });
  expect(changed.headers.etag).not.toBe(headers.etag);
  expect([changed.status, String(changed.body)]).toEqual([200, expect.stringContaining("edition: 2")]);
});

test("the library reads an exploded file of any name through the server, and through a second one", async () => {
  await dump({ values: Int32Array.of(4, 5) }, at("data/a b#%&+é.asdf"), { storage: "external" });
  const first = await serve(at("data/a b#%&+é.asdf"));
  const second = await serve(first.fileUrl.href);
  expect(second.fileUrl.pathname).toBe(first.fileUrl.pathname);
  for (const { fileUrl } of [first, second])
    expect(await (await load(fileUrl)).values.toList()).toEqual([4, 5]);
});

test("only ASDF files that the tree names, in its own folder, are offered", async () => {
  const named = ["parts/block.asdf", "notes.txt", "../outside.asdf", "link.asdf", "missing.asdf"];
  const { ask, fileUrl, errors } = await serve(writeNaming("data/main.asdf", ...named));
  const statuses = [];
  for (const name of [...named, "neighbour.asdf", "./"])
    statuses.push((await ask(new URL(name, fileUrl).pathname)).status);
  expect(statuses).toEqual([200, 403, 403, 403, 404, 404, 404]);
  expect(errors).toEqual(["not-asdf", "outside-file", "outside-file", "not-found"]);
});

test("a dataset's frames are offered, but no other file that it names, and none that it does not", async () => {
  const frames = Array.from({ length: 140 }, (_, n) => `frame#${n}.fits`);
  await exportTo(Uint8Array.of(1), at("outside.fits"));
  for (const name of [...frames, "unlisted.fits"])
    writeFileSync(at(`data/${name}`), readFileSync(at("outside.fits")));
  const fileuris = [...frames, "notes.txt", "../outside.fits", "missing.fits"];
  const data = { fileuris, target: 0, datatype: "uint8", shape: [1] };
  const tagged = (name, node) => tagObject(`asdf://dkist.nso.edu/tags/${name}`, node);
  const dataset = tagged("dataset-1.2.0", { data: tagged("file_manager-1.0.0", data) });
  await dump({ dataset, note: "unlisted.fits" }, at("data/set.asdf"));
  const { ask, fileUrl } = await serve(at("data/set.asdf"));
  const statuses = [];
  for (const name of [...fileuris, "unlisted.fits", frames[0]])
    statuses.push((await ask(new URL(name.replace("#", "%23"), fileUrl).pathname)).status);
  expect(statuses).toEqual([...frames.map(() => 200), 403, 403, 404, 404, 200]);
});

test("--allow-outside offers a block outside, unless two would share its URL", async () => {
  const flags = { allowOutside: true };
  const one = await serve(writeNaming("data/far.asdf", "../outside.asdf"), flags);
  expect(await (await load(one.fileUrl)).a0.toList()).toEqual([1, 2, 3]);
  const two = await serve(writeNaming("data/parts/far.asdf", "../outside.asdf", "../../outside.asdf"), flags);
  expect((await two.ask("/outside.asdf")).status).toBe(404);
});

test("a gzipped file is served decoded", async () => {
  await dump({ a: 1 }, at("packed.asdf.gz"));
  const { ask } = await serve(at("packed.asdf.gz"));
  expect((await ask("/file/packed.asdf.gz")).body).toEqual(Buffer.from(await dumps({ a: 1 })));
});

test.runIf(process.platform === "linux")(
  "the command opens a browser, and serves until it is ended",
  async () => {
    writeFileSync(at("bin/xdg-open"), `#!/bin/sh\necho "$1" > "${at("opened")}"\n`, { mode: 0o755 });
    vi.stubEnv("PATH", at("bin"));
    onTestFinished(() => void vi.unstubAllEnvs());
    const running = cli("view", at("outside.asdf"));
    await vi.waitUntil(() => existsSync(at("opened")) && readFileSync(at("opened")).length > 0, 30_000);
    const url = readFileSync(at("opened"), "utf8");
    expect(await (await fetch(url)).text()).toBe("the page");
    process.emit("SIGHUP");
    expect(await running).toMatchObject({ status: 0, stdout: url });
  },
);

test("a missing file, a busy port and a bad port are clear errors", async () => {
  const { url } = await serve();
  const fails = async (status, words, ...argv) =>
    expect(await cli("view", "--no-open", ...argv)).toMatchObject({
      status,
      stderr: expect.stringContaining(words),
    });
  await fails(1, "absent.asdf", at("absent.asdf"));
  await fails(1, `port ${url.port}: it is in use`, "--port", url.port);
  await fails(2, "65535", "--port", "70000");
});
