import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { open, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openSource } from "../../src/io/open-source.ts";
import { expectBytes, failsWith, folder, onLinux, opened, pattern, readAll, serve } from "./support.ts";

describe("a Response", () => {
  test("is downloaded once, and its neighbours are found beside its URL", async () => {
    const { url, requests } = await serve((request, response) =>
      response.end(request.url === "/a/main.asdf?key=secret" ? pattern(100_000) : request.url),
    );
    const source = await opened(await fetch(`${url}/a/main.asdf?key=secret`));
    expectBytes(await source.read(70_000, 10), pattern(10, 70_000));
    expect([source.name, requests.length]).toEqual([`${url}/a/main.asdf`, 1]);
    expect(Buffer.from(await readAll(await source.openRelative("part.asdf"))).toString()).toBe(
      "/a/part.asdf",
    );
  });

  test("may be made by the program", async () => {
    expectBytes(await readAll(new Response(pattern(50))), pattern(50));
  });

  test.each([
    ["not-found", /404/, new Response("no", { status: 404 })],
    ["http-error", /503/, new Response("no", { status: 503 })],
    ["http-error", /opaque or failed/, Response.error()],
    ["bad-range", /a part of the file/, new Response("part", { status: 206 })],
    ["network-error", /ended early/, new Response("short", { headers: { "content-length": "9" } })],
    ["invalid-source", /await it/, Promise.resolve(new Response(""))],
  ])("that is not a whole file fails with %s, %s", (code, message, response) =>
    failsWith(openSource(response), code, message),
  );

  test("is refused once it is read, or past the limit", async () => {
    const response = new Response(pattern(50));
    await failsWith(openSource(response.clone(), { limits: { maxDecodedBytes: 49 } }), "limit-exceeded");
    await response.arrayBuffer();
    await failsWith(openSource(response), "invalid-source", /read already/);
  });
});

describe("a FileHandle", () => {
  async function handleOn(bytes) {
    const path = join(folder(), "file");
    writeFileSync(path, bytes);
    const handle = await open(path);
    onTestFinished(() => handle.close());
    return { path, handle };
  }

  test("is read at any offset, and is neither moved nor closed", async () => {
    const { handle } = await handleOn(pattern(1000));
    await handle.read(new Uint8Array(10), 0, 10, null);
    const source = await openSource(handle);
    expectBytes(await source.read(0, 1000), pattern(1000));
    const into = new Uint8Array(30).subarray(5, 25);
    expectBytes(await source.read(700, 20, { into }), pattern(20, 700));
    await source.close();
    expectBytes(await handle.readFile(), pattern(990, 10));
  });

  test("fails once its file has changed, or it is closed", async () => {
    const { path, handle } = await handleOn(pattern(1000));
    const source = await opened(handle);
    appendFileSync(path, "more");
    await failsWith(source.read(0, 1), "file-changed");
    await handle.close();
    await failsWith(source.read(0, 1), "closed", /FileHandle/);
    await failsWith(openSource(handle), "closed", /FileHandle/);
  });

  test.runIf(onLinux)("may be of a pipe", async () => {
    const path = join(folder(), "pipe");
    execFileSync("mkfifo", [path]);
    const writing = writeFile(path, pattern(200_000));
    const handle = await open(path);
    expectBytes(await readAll(handle), pattern(200_000));
    await Promise.all([writing, handle.close()]);
  });

  test("may be a browser's", async () => {
    const source = await opened({ name: "picked.asdf", getFile: async () => new Blob([pattern(9)]) });
    expect([source.name, await source.read(0, 9)]).toEqual(["picked.asdf", pattern(9)]);
  });
});
