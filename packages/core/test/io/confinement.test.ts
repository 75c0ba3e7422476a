import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { failsWith, folder, onLinux, opened, pattern, readAll, sendRange, serve } from "./support.ts";

const follow = async (source, reference) =>
  Buffer.from(await readAll(await source.openRelative(reference))).toString();

function makeTree() {
  const root = folder();
  for (const name of ["home/sub", "home-2"]) fs.mkdirSync(`${root}/${name}`, { recursive: true });
  for (const name of ["secret", "home-2/a", "home/top", "home/a b", "home/sub/c"]) {
    fs.writeFileSync(`${root}/${name}`, name);
  }
  const links = {
    out: "../secret",
    up: "..",
    in: "sub/c",
    gone: "../none",
    trick: "none/../out",
    loop: "loop",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${root}/home/${name}`);
  fs.symlinkSync("home", `${root}/alias`);
  return root;
}

describe.runIf(onLinux)("a local file", () => {
  test.each(["home", "alias"])(
    "opened in %s reaches what is below its folder, as do the files it names",
    async (home) => {
      const root = makeTree();
      const top = await opened(`${root}/${home}/top`);
      expect(await follow(top, "a%20b")).toBe("home/a b");
      expect(await follow(top, "in")).toBe("home/sub/c");
      expect(await follow(top, `${root}/home/sub/c`)).toBe("home/sub/c");
      const inner = await opened(await top.openRelative("sub/c"));
      expect(await follow(inner, "../a b")).toBe("home/a b");
      await failsWith(inner.openRelative("../../secret"), "outside-file");
      await failsWith(top.openRelative("none"), "not-found", /none/);
    },
  );

  const escapes = [
    "../secret",
    "%2e%2e/secret",
    "..\\secret",
    "sub/../../secret",
    "out",
    "up/secret",
    "ROOT/secret",
    "file://ROOT/secret",
  ];

  test.each(escapes)("reaches %s only with allowOutside", async (written) => {
    const root = makeTree();
    const reference = written.replace("ROOT", root);
    const open = (allowOutside?) => opened(`${root}/home/top`, { allowOutside });
    await failsWith((await open()).openRelative(reference), "outside-file", /allowOutside/);
    await failsWith((await open(() => false)).openRelative(reference), "outside-file");
    expect(await follow(await open(true), reference)).toBe("secret");
    expect(await follow(await open((url) => url.pathname === `${root}/secret`), reference)).toBe("secret");
  });

  test.each([
    ["../home-2/a", "outside-file"],
    ["..%2Fsecret", "outside-file"],
    ["gone", "outside-file"],
    ["trick", "not-found"],
    ["loop", "link-loop"],
    ["a%00b", "read-failed"],
    ["a%ff", "invalid-url"],
    ["http://[", "invalid-url"],
    [".", "is-folder"],
  ])("cannot open %s", async (reference, code) => {
    await failsWith((await opened(`${makeTree()}/home/top`)).openRelative(reference), code);
  });

  test("does not wait on a pipe that it names", async () => {
    const root = makeTree();
    execFileSync("mkfifo", [`${root}/home/pipe`]);
    await failsWith((await opened(`${root}/home/top`)).openRelative("pipe"), "not-a-file");
  });

  test("needs allowOutside to reach the network, sends no headers, and cannot be led back", async () => {
    const path = `${makeTree()}/home/top`;
    const server = await serve((_, response) => response.end("remote"));
    await failsWith((await opened(path)).openRelative(server.url), "outside-file");
    const top = await opened(path, { allowOutside: true, headers: { token: "t" } });
    const remote = await opened(await top.openRelative(server.url));
    expect(server.requests.map((request) => request.headers.token)).toEqual([undefined]);
    await failsWith(remote.openRelative(pathToFileURL(path).href), "outside-file");
  });

  test("read as bytes needs the url option", async () => {
    await failsWith((await opened(pattern(9))).openRelative("a"), "no-base-url", /url option/);
    const url = pathToFileURL(`${makeTree()}/home/top`);
    expect(await follow(await opened(pattern(9), { url }), "sub/c")).toBe("home/sub/c");
  });
});

test("a remote file stays on its origin, redirects included, and its headers always do", async () => {
  const other = await serve((request, response) => sendRange(request, response, 9));
  const home = await serve((request, response) =>
    request.url === "/away"
      ? response.writeHead(307, { location: other.url }).end()
      : response.end(request.url),
  );
  const headers = { token: "t" };
  const top = await opened(`${home.url}/data/top?signature=s`, { headers });
  expect(await follow(top, "../b")).toBe("/b");
  for (const reference of [other.url, other.url.slice(5), "/away"]) {
    await failsWith(top.openRelative(reference), "outside-file", /allowOutside/);
  }
  expect(other.requests).toEqual([]);
  const free = await opened(home.url, { headers, allowOutside: true });
  for (const reference of [other.url, "/away"]) await follow(free, reference);
  await failsWith(free.openRelative(pathToFileURL(`${folder()}/a`).href), "outside-file", /remote file/);
  expect(other.requests.map((request) => request.headers.token)).toEqual([undefined, undefined]);
  expect(new Set(home.requests.map((request) => request.headers.token))).toEqual(new Set(["t"]));
});
