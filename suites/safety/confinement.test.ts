import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { load, open } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { arrayNode, asdf, block } from "./raw-files.ts";
import { emptyFolder, failsWith, serve } from "./support.ts";

const TARGET = asdf("value: 7", block(Buffer.of(7)));
const naming = (uri) =>
  asdf(`array: ${arrayNode(uri, [1])}\nlink: {$ref: ${JSON.stringify(`${uri}#/value`)}}`);

/** Every way in which a file gets at another. Each gives 7 if it does. */
const WAYS = {
  read: (file) => file.tree.array.get(0),
  copy: async (file) => (await load(await file.toBytes({ storage: "internal" }))).array.get(0),
  resolve: (file) => file.resolveReferences().then(() => file.tree.link),
};

describe.each(Object.entries(WAYS))("to %s", (_, way) => {
  async function reach(source, options?) {
    await using file = await open(source, options);
    return await way(file);
  }

  test("a local file stays below its folder", async () => {
    const top = emptyFolder();
    const [path, outside] = [join(top, "home/a.asdf"), join(top, "home-b.asdf")];
    mkdirSync(join(top, "home/sub"), { recursive: true });
    for (const target of [outside, join(top, "home/sub/b.asdf")]) writeFileSync(target, TARGET);
    symlinkSync(outside, join(top, "home/link.asdf"));
    symlinkSync(top, join(top, "home/up"));
    const { url, requests } = await serve((_, response) => response.end(TARGET));
    const upwards = ["..", "sub/../..", "%2e%2e", "up"].map((step) => `${step}/home-b.asdf`);
    for (const uri of [...upwards, "link.asdf", outside, pathToFileURL(outside).href, `${url}/b.asdf`]) {
      writeFileSync(path, naming(uri));
      await failsWith(reach(path), "outside-file", "allowOutside");
      expect(requests).toEqual([]);
      expect(await reach(path, { allowOutside: true })).toBe(7);
    }
    writeFileSync(path, naming("sub/b.asdf"));
    expect(await reach(path)).toBe(7);
  });

  test("a remote file stays on its origin, and its credentials do even when it may leave", async () => {
    const local = join(emptyFolder(), "b.asdf");
    writeFileSync(local, TARGET);
    const other = await serve((_, response) => response.end(TARGET));
    let uri = "";
    const home = await serve(({ url }, response) => {
      if (url === "/moved") response.writeHead(302, { location: `${other.url}/b.asdf` }).end();
      else response.end(url.startsWith("/a.asdf") ? naming(uri) : TARGET);
    });
    const address = `${home.url.replace("//", "//user:secret@")}/a.asdf?signature=secret`;
    const headers = { cookie: "secret", "x-api-key": "secret" };

    for (uri of [`${other.url}/b.asdf`, `${other.url.slice(5)}/b.asdf`, "moved"]) {
      other.requests.length = 0;
      const refusal = await reach(address, { headers }).catch((error) => error);
      expect([refusal.code, other.requests]).toEqual(["outside-file", []]);
      expect(refusal.message).not.toContain("secret");
      expect(await reach(address, { headers, allowOutside: true })).toBe(7);
      for (const request of other.requests) {
        expect(request.url + request.rawHeaders).not.toMatch(/secret|authorization/i);
      }
    }
    uri = pathToFileURL(local).href;
    await failsWith(reach(address, { allowOutside: true }), "outside-file");
    uri = "b.asdf";
    expect(await reach(address, { headers })).toBe(7);
    expect(home.requests.at(-1)).toMatchObject({ url: "/b.asdf", headers });
  });
});

test("a chain of files is judged against the first", async () => {
  const top = emptyFolder();
  mkdirSync(join(top, "home/sub"), { recursive: true });
  writeFileSync(join(top, "c.asdf"), TARGET);
  writeFileSync(join(top, "home/sub/b.asdf"), asdf(`value: {$ref: "../../c.asdf#/value"}`));
  writeFileSync(join(top, "home/a.asdf"), naming("sub/b.asdf"));
  await using file = await open(join(top, "home/a.asdf"));
  await failsWith(file.resolveReferences(), "outside-file");
});

test("a server that makes up files without end is stopped", async () => {
  for (const wrap of [(link) => link, (link) => `[${link}]`]) {
    const { url, requests } = await serve((_, response) =>
      response.end(
        asdf(`value: ${requests.length > 1000 ? 1 : wrap(`{$ref: "${requests.length}#/value"}`)}`),
      ),
    );
    await using file = await open(url);
    await failsWith(file.resolveReferences(), "limit-exceeded", "maxReferenceChain");
  }
});
