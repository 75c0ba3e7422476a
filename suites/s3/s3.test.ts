import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { dump, FitsFile, load, NDArray, open, openFits, writeZarrIndex } from "asdf-ts";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../../packages/ext-chunked/test/support.ts";
import { launchChromium } from "../browser/chromium.ts";
import { newPythonPath, pythonPath, repository } from "../support/environment.ts";
import { credentials, seaweedfs, startS3 } from "./server.ts";

describe.skipIf(!seaweedfs)("a real S3 server", () => {
  const at = scratch();
  let s3: Awaited<ReturnType<typeof startS3>>;
  let options: object;
  beforeAll(async () => {
    s3 = await startS3(at("server"));
    options = { stores: { s3: { endpoint: s3.endpoint, credentials } } };
  }, 120_000);
  afterAll(() => s3?.stop());

  const run = async (program, ...args) =>
    (await promisify(execFile)(program, args, { env: s3.env, cwd: at(), maxBuffer: 2 ** 28 })).stdout;
  const command = (...args) => run(process.execPath, join(repository, "dist/main.js"), ...args);
  const uploads = async () => (await (await s3.request("survey?uploads")).text()).match(/<UploadId>/g) ?? [];
  const noise = (length) => Float64Array.from({ length }, (_, index) => Math.sin(index));

  test.each(["plain.asdf", "a b+c/ü 星 (1)*'!=&,;@.asdf", "100%.asdf"])(
    "the key %s holds a file and its parts",
    async (key) => {
      await dump({ far: NDArray.from([1, 2], [2], { storage: "external" }) }, `s3://survey/${key}`, options);
      expect(await (await load(`s3://survey/${key}`, options)).far.toList()).toEqual([1, 2]);
      const listing = await (await s3.request("survey?list-type=2&encoding-type=url")).text();
      const keys = Array.from(listing.matchAll(/<Key>(.*?)</g), ([, name]) =>
        decodeURIComponent(name.replaceAll("+", " ")),
      );
      expect(keys).toEqual(expect.arrayContaining([key, key.replace(".asdf", "0000.asdf")]));
    },
  );

  test("a refusal, a missing key and a missing bucket differ, and hold no secret", async () => {
    await new FitsFile([{ data: Int16Array.of(4, 5) }]).writeTo("s3://public/a.fits", options);
    const anonymous = { stores: { s3: { ...options.stores.s3, anonymous: true } } };
    expect(await (await openFits("s3://public/a.fits", anonymous)).hdus[0].data.toList()).toEqual([4, 5]);
    const wrong = {
      stores: { s3: { ...options.stores.s3, credentials: { ...credentials, secretAccessKey: "test-bad" } } },
    };
    for (const [work, code, message] of [
      [() => open("s3://survey/ready", anonymous), "permission-denied", "anonymous"],
      [() => open("s3://survey/ready", wrong), "permission-denied", "SignatureDoesNotMatch"],
      [() => dump({}, "s3://public/b.asdf", anonymous), "permission-denied", "s3://public/b.asdf"],
      [() => open("s3://survey/none", options), "not-found", "no such key"],
      [() => open("s3://nowhere/none", options), "not-found", 'no bucket "nowhere"'],
    ]) {
      const error = await work().catch((error) => error);
      expect([error.code, error.message]).toEqual([code, expect.stringContaining(message)]);
      expect(error.stack).not.toContain("test-");
    }
  });

  test.each([1000, 1_500_000])(
    "an update of %i values is refused once the object has changed",
    async (length) => {
      const url = `s3://survey/update-${length}.asdf`;
      await dump({ a: noise(length) }, url, options);
      const [file, rival] = [await open(url, options), await open(url, options)];
      // This keeps a copy of the object, so only the condition of the write can notice the change.
      await rival.update({ compression: "nope" }).catch(() => {});
      for (const index of [0, 1]) {
        await file.tree.a.set(7, { slice: [index] });
        await file.update();
      }
      await expect(rival.update()).rejects.toMatchObject({ code: "file-changed" });
      expect(await file.tree.a.get(-1)).toBe(Math.sin(length - 1));
      await Promise.all([file.close(), rival.close()]);
      const { a } = await load(url, { ...options, validateChecksums: true });
      expect([await a.slice([[0, 3]]).toList(), await uploads()]).toEqual([[7, 7, Math.sin(2)], []]);
    },
  );

  test("a read of a replaced object fails", async () => {
    await dump({ a: noise(1e5) }, "s3://survey/replaced.asdf", options);
    const file = await open("s3://survey/replaced.asdf", options);
    await dump({ a: noise(1e5).reverse() }, "s3://survey/replaced.asdf", options);
    await expect(file.tree.a.read()).rejects.toMatchObject({ code: "file-changed" });
  });

  test.each(["fails", "is aborted"])("a write that %s leaves the old object and no parts", async (how) => {
    await dump({ old: true }, "s3://survey/kept.asdf", options);
    const controller = new AbortController();
    async function* rows() {
      for (let row = 0; row < 30; row++) yield new Uint8Array(2 ** 20);
      expect(await uploads()).toHaveLength(1);
      if (how === "fails") throw new Error("stop");
      controller.abort(new Error("stop"));
    }
    const data = NDArray.fromChunks(rows, { shape: [40, 2 ** 20], datatype: "uint8" });
    await expect(
      dump({ data }, "s3://survey/kept.asdf", { ...options, signal: controller.signal }),
    ).rejects.toThrow("stop");
    expect([await uploads(), (await load("s3://survey/kept.asdf", options)).old]).toEqual([[], true]);
  });

  test("1 GiB is written in under 200 MB", async () => {
    const peak = await run(
      process.execPath,
      join(import.meta.dirname, "write-large.mjs"),
      "s3://survey/large.asdf",
      "1024",
    );
    expect(Number(peak)).toBeLessThan(200);
    expect(await (await open("s3://survey/large.asdf", options)).tree.data.get(1023, 0)).toBe(1023);
  }, 300_000);

  test("a page in Chromium writes an object in parts, and reads it", async () => {
    const library = readFileSync(join(repository, "dist/standalone/index.js"));
    const site = createServer((request, response) => {
      const isScript = request.url === "/index.js";
      response
        .writeHead(200, { "content-type": isScript ? "text/javascript" : "text/html" })
        .end(isScript ? library : "");
    }).listen(0, "127.0.0.1");
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${site.address().port}/`);
      const value = await page.evaluate(`import("/index.js").then(async ({ dump, open }) => {
        const options = ${JSON.stringify(options)};
        await dump({ a: new Int32Array(2e6).fill(7, -1) }, "s3://survey/from a page.asdf", options);
        return (await open("s3://survey/from a page.asdf", options)).tree.a.get(-1);
      })`);
      expect(value).toBe(7);
    } finally {
      await browser.close();
      site.close();
    }
  }, 120_000);

  test("the commands read and write s3: URLs, and overwrite only with --force", async () => {
    await dump({ a: NDArray.from([1, 2], [1, 2]) }, "s3://survey/in.asdf", options);
    await command("convert", "s3://survey/in.asdf", "s3://survey/out.asdf", "-c", "zlib");
    await expect(command("convert", "s3://survey/in.asdf", "s3://survey/out.asdf")).rejects.toThrow(
      "--force",
    );
    await command("get", "s3://survey/out.asdf", "a", "-o", "s3://survey/a.json");
    expect(await (await s3.request("survey/a.json")).json()).toEqual([[1, 2]]);
  });

  test.each([
    ["zarr 3", newPythonPath, "s3"],
    // Debian has no s3fs.
    ["zarr 2", pythonPath, "file"],
  ])(
    "two Dask workers with %s compute the mean of a stack of lz4 files",
    async (_, python, protocol) => {
      if (!python) return;
      const names = Array.from({ length: 12 }, (_, number) => `exposure ${number}+é.asdf`);
      const files = names.map((name) => (protocol === "s3" ? `s3://survey/${name}` : at(name)));
      const ramp = (from) => Float32Array.from({ length: 40 * 50 }, (_, index) => from + index);
      const packing = {
        ...options,
        compression: "lz4",
        compressionOptions: { chunkSize: 3000 },
        sync: false,
      };
      for (const [number, file] of files.entries())
        await dump({ roman: { data: NDArray.from(ramp(2 * number), [40, 50]) } }, file, packing);
      await writeZarrIndex(files, at("lz4.json"), { ...options, stack: true, lz4: true });
      const result = JSON.parse(
        await run(python, join(import.meta.dirname, "dask_side.py"), at("lz4.json"), protocol),
      );
      expect(result).toEqual({ workers: 2, files, mean: [...ramp(11)] });
    },
    180_000,
  );

  test.each([newPythonPath, pythonPath].filter(Boolean))(
    "the manual's recipe runs with %s",
    async (python) => {
      for (const value of [1, 2])
        await dump({ roman: { data: NDArray.from([value], [1]) } }, at(`${value}.asdf`));
      await writeZarrIndex([at("1.asdf"), at("2.asdf")], at("refs.json"), { stack: true });
      const page = readFileSync(join(repository, "docs/large-data.md"), "utf8");
      const [, recipe] = /```python\n(.*?)```/s.exec(page);
      writeFileSync(at("recipe.py"), recipe);
      expect(await run(python, "-W", "ignore", at("recipe.py"))).toContain("1.5");
    },
    120_000,
  );
});
