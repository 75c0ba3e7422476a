import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { build } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { sample } from "../../packages/ext-compress/test/support.ts";
import { inPython } from "./in-python.ts";

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

test("every codec runs from a Vite build, in a page and a worker, without eval", async () => {
  const { output } = await build({
    configFile: false,
    logLevel: "error",
    root: `${import.meta.dirname}/page`,
    resolve: { conditions: ["asdf-ts-source", "browser"] },
    worker: { format: "es" },
    build: { write: false },
  });
  const files = new Map(output.map((file) => [file.fileName, file.code ?? file.source]));
  expect([...files.keys()].filter((name) => !/\.(js|html)$/.test(name))).toEqual([]);
  const data = sample("image", 300_000);
  files.set("data", data);
  files.set("lz4f", (await inPython("encode", "lz4f", { content_checksum: true }, [data]))[0]);
  files.set("blsc", (await inPython("encode", "blsc", { cname: "zstd", typesize: 2 }, [data]))[0]);

  const server = createServer(({ url }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(200, { "content-type": type, "content-security-policy": POLICY });
    response.end(files.get(url.slice(1)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const browser = await chromium.launch({
    executablePath: process.env.ASDF_TS_CHROMIUM ?? "/usr/bin/chromium",
  });
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  const labels = ["zlib", "bzp2", "lz4", "zstd", "lz4f", "blsc"];
  expect(await page.evaluate(() => globalThis.results)).toEqual([labels, labels]);
});
