import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Column, dump, NDArray, Quantity, Table, tagObject } from "asdf-ts";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { settingsOf } from "../../packages/cli/src/files/input.ts";
import { Offer } from "../../packages/cli/src/view/offer.ts";
import { gatherPlugins } from "../../packages/cli/src/view/plugins.ts";
import { startServer } from "../../packages/cli/src/view/server.ts";
import { pluginProject } from "../../packages/cli/test/plugin-project.ts";
import { corpus } from "../support/environment.ts";
import { launchChromium, settled } from "./chromium.ts";
import { type Site, serveFolder, viteBuild, watchForFaults } from "./support.ts";

const PATIENCE = 60_000;
const folder = mkdtempSync(join(tmpdir(), "asdf-ts-page-"));
const at = (name) => join(folder, name);
const ramp = (length) => new Float32Array(length).map((_, index) => index);
let browser: Browser;
let site: Site;
let elsewhere: Site;
let page: Page;
let faults: string[];

beforeAll(async () => {
  await viteBuild("packages/viewer", at("some/folder"));
  [browser, site, elsewhere] = [await launchChromium(), await serveFolder(folder), await serveFolder(folder)];
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(PATIENCE);
  faults = watchForFaults(page);
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  for (const server of [site, elsewhere]) server?.close();
  rmSync(folder, { recursive: true });
});

/** As `asdf-ts view` shows it. */
async function view(path, plugins) {
  const offer = await Offer.open(path, settingsOf({}));
  const server = await startServer({ page: at("some/folder"), offer, plugins });
  onTestFinished(() => server.close().then(() => offer.close()));
  await page.goto(server.url);
  await settled(page);
}

async function viewTree(tree, options) {
  await dump(tree, at("sample.asdf"), options);
  await view(at("sample.asdf"));
}

const eventually = (get) => expect.poll(get, { timeout: PATIENCE });
const textOf = (selector) => eventually(() => page.locator(selector).first().textContent());
const cellsOf = (row) =>
  eventually(() => page.locator("tbody tr").nth(row).locator("th, td").allTextContents());
const tab = (name) => page.getByRole("tab", { name }).click();

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The colour of the image at fractions of the canvas's width and height. */
function colorAt(x, y) {
  const read = (canvas, [x, y]) => [
    ...canvas
      .getContext("2d")
      .getImageData(x * canvas.width, y * canvas.height, 1, 1)
      .data.slice(0, 3),
  ];
  return eventually(() => page.locator(".stage canvas").evaluate(read, [x, y]));
}

test("a cube has its origin at the lower left, a slider, stretches, a colour bar and pixel values", async () => {
  const plane = (...corners) => Array.from({ length: 16 }, (_, n) => corners[2 * (n >> 3) + ((n >> 1) & 1)]);
  const cube = Float32Array.of(...plane(0, 1, 4, Number.NaN), ...plane(40, 0, 0, 0));
  await viewTree({ cube: new Quantity(NDArray.from(cube, [2, 4, 4]), "Jy") });
  await page.getByLabel("Colours").selectOption("gray");
  await colorAt(0.4, 0.8).toEqual([0, 0, 0]);
  await colorAt(0.6, 0.8).toEqual([64, 64, 64]);
  await colorAt(0.4, 0.2).toEqual([255, 255, 255]);
  await colorAt(0.6, 0.2).toEqual([255, 0, 255]);
  await textOf(".notes").toContain("NaN");
  await page.getByRole("img", { name: "Colour bar from 0 to 4 Jy" }).waitFor();
  await page.getByLabel("Stretch").selectOption("sqrt");
  await colorAt(0.6, 0.8).toEqual([128, 128, 128]);
  await page.getByLabel("High").fill("1");
  await press("Enter");
  await colorAt(0.6, 0.8).toEqual([255, 255, 255]);

  const stage = page.getByRole("application");
  const { width, height } = await stage.boundingBox();
  await stage.hover({ position: { x: width / 2 - 5, y: height - 20 } });
  await textOf(".readouts output").toBe("[0, 0, 1] = 0 Jy");
  await page.getByRole("slider", { name: "Axis 0" }).press("ArrowRight");
  await textOf(".readouts output").toBe("[1, 0, 1] = 40 Jy");
  await colorAt(0.4, 0.2).toEqual([0, 0, 0]);
  await page.mouse.down();
  await stage.hover({ position: { x: width / 2 - 5, y: 20 } });
  await page.mouse.up();
  await colorAt(0.4, 0.2).toEqual([255, 255, 255]);
});

test("only the plane shown is fetched, from another origin, by the static page", async () => {
  await dump({ cube: NDArray.from(ramp(40 * 256 * 256), [40, 256, 256]) }, at("cube.asdf"));
  await page.goto(`${site.url}/some/folder/?url=${elsewhere.url}/cube.asdf`);
  await page.getByRole("slider").fill("30");
  await page.getByRole("application").press("ArrowUp");
  await textOf(".readouts output").toBe(`[30, 128, 128] = ${30 * 65_536 + 128 * 257}`);
  await settled(page);
  expect(elsewhere.sent["/cube.asdf"]).toBeLessThan(5 * 4 * 65_536);
  expect(page.workers()).toHaveLength(1);
});

test("a huge plane is an overview until zooming reads the part in sight", async () => {
  // The overview takes every third pixel, and so misses the stripes that lie between.
  const stripes = new Uint8Array(4200 * 4200).map((_, n) =>
    n % 3 === 1 ? 200 : n < 3 * 4200 * 100 ? 100 : 0,
  );
  await viewTree({ stripes: NDArray.from(stripes, [4200, 4200]) }, { compression: "lz4" });
  await textOf(".notes").toContain("1 pixel in 9 shown");
  await page.getByLabel("Colours").selectOption("gray");
  await page.getByRole("application").focus();
  await press(...Array(16).fill("+"));
  await settled(page);
  await textOf(".notes").not.toContain("1 pixel in");
  const { width } = await page.getByRole("application").boundingBox();
  const scale = Number(/Zoom ([\d.]+)/.exec(await page.locator(".notes").textContent())[1]);
  await colorAt(0.5 + (0.5 * scale) / width, 0.4).toEqual([0, 0, 0]);
  await colorAt(0.5 + (1.5 * scale) / width, 0.4).toEqual([255, 255, 255]);
  await press("ArrowRight", "ArrowRight");
  await textOf(".readouts output").toBe("[2100, 2101] = 200");
});

test("a plot of millions of values shows a lone spike, and zooms", async () => {
  const line = new Float32Array(3_000_000);
  line[1_234_567] = 500;
  await viewTree({ line }, { compression: "zstd" });
  await eventually(() => page.locator("svg text").allTextContents()).toContain("500");
  await page.getByRole("application").focus();
  await press("ArrowRight", ...Array(20).fill("+"), "ArrowRight");
  await textOf(".notes").toBe("Elements 0–3");
  await textOf("output").toBe("[1] = 0");
});

test("a table is paged", async () => {
  const table = new Table([
    new Column("flux", ramp(1050), { unit: "Jy" }),
    new Column(
      "odd",
      Array.from(ramp(1050), (n) => (n % 2 ? "yes" : null)),
    ),
  ]);
  await viewTree({ table }, { compression: "bzp2" });
  await textOf("thead th:nth-child(2)").toBe("fluxfloat32 · Jy");
  await page.getByRole("button", { name: "Next rows" }).click();
  await cellsOf(0).toEqual(["100", "100", "masked"]);
  await page.getByRole("button", { name: "Last rows" }).click();
  await cellsOf(49).toEqual(["1049", "1049", "yes"]);
  await textOf(".pager [role=status]").toBe("1,000–1,049 of 1,050 rows");
});

test("a tree of 100,000 nodes keeps few elements, and is walked and searched by keyboard", async () => {
  await viewTree({
    wide: Object.fromEntries(Array.from({ length: 100_000 }, (_, n) => [`k${n}`, `value ${n}`])),
  });
  const active = (name) =>
    eventually(() =>
      page.evaluate(
        (name) =>
          document
            .getElementById(document.activeElement.getAttribute("aria-activedescendant"))
            ?.getAttribute(name),
        name,
      ),
    );
  await press("End", "ArrowRight");
  await active("aria-expanded").toBe("true");
  await press("End");
  await textOf(".text").toBe("value 99999");
  await active("aria-posinset").toBe("100000");
  await active("aria-level").toBe("3");
  await textOf("[role=treeitem][aria-selected=true]").toBe("k99999value 99999");
  expect(await page.getByRole("treeitem").count()).toBeLessThan(50);
  await press("ArrowLeft", "ArrowLeft");
  await active("aria-expanded").toBe("false");

  await press("/");
  await page.keyboard.type("value 7777");
  await textOf(".count").toBe("11 matches");
  await press("ArrowDown", "ArrowDown");
  await textOf(".details h2").toBe("wide.k77770");
  await press("Enter");
  await active("aria-posinset").toBe("77771");
  const { y } = await page.getByRole("treeitem", { selected: true }).boundingBox();
  expect(y > 80 && y < 680).toBe(true);
});

test("an invalid file opens, and each problem leads to its node", async () => {
  await view(join(corpus, "bad/schema_bad_datatype.asdf"));
  await page
    .getByRole("list", { name: "Problems" })
    .getByRole("button", { name: "data.datatype" })
    .press("Enter");
  await textOf(".details h2").toBe("data.datatype");
  await textOf(".details .notice").toContain('found "int33"');
  await page.getByRole("treeitem", { selected: true }).getByRole("img", { name: "has a problem" }).waitFor();
});

test("a damaged block fails alone, with its cause", async () => {
  await view(join(corpus, "bad/corrupt_zlib.asdf"));
  await textOf(".view [role=alert]").toMatch(/block 0.*zlib/);
  await page.getByRole("treeitem", { name: "label" }).click();
  await textOf(".text").toBe("intact");
});

test("markup in a file is only ever text", async () => {
  const markup = '<img src=x onerror="document.title=1"><b>';
  await viewTree(
    { table: new Table([new Column(markup, [markup], { unit: markup })]), [markup]: markup },
    { validate: false },
  );
  await cellsOf(0).toEqual(["0", markup]);
  await page.getByRole("searchbox").fill("<img");
  await page.getByRole("listbox").getByRole("option").last().click();
  await textOf(".text").toBe(markup);
  expect(await page.locator("img, b").count()).toBe(0);
});

test("external blocks are found by the server, among picked files and among dropped ones", async () => {
  await dump({ line: Int16Array.of(5, 6, 7, 8) }, at("exploded.asdf"), {
    storage: "external",
    compression: "zlib",
  });
  const names = ["exploded0000.asdf", "exploded.asdf"];
  const expectValues = async () => {
    await tab("Values");
    await cellsOf(3).toEqual(["3", "8"]);
  };
  await view(at("exploded.asdf"));
  await expectValues();

  await page.goto(`${site.url}/some/folder/`);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose files" }).click();
  await (await chooser).setFiles(names.map(at));
  await expectValues();

  const drop = (files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  const files = names.map((name) => [name, [...readFileSync(at(name))]]);
  await page.evaluate(drop, files.slice(1));
  await textOf(".view [role=alert]").toMatch(/^exploded0000\.asdf.*open it together/);
  await page.evaluate(drop, files);
  await expectValues();
  expect(requests.filter((url) => !url.startsWith(`${site.url}/some/folder/assets/`))).toEqual([]);
});

test("a project's plugins run in the page, and those that cannot are named", async () => {
  const project = pluginProject(at("project"));
  const label = tagObject("asdf://example.org/tags/label-1.0.0", { text: "hi" });
  await dump({ line: Int16Array.of(5, 6, 7, 8), label }, at("flipped.asdf"), {
    project,
    compression: "flip",
  });
  await view(at("flipped.asdf"), await gatherPlugins({ project }));
  await tab("Values");
  await cellsOf(3).toEqual(["3", "8"]);
  await page.getByRole("treeitem", { name: "label" }).click();
  await cellsOf(1).toEqual(["1", "i"]);
  expect(await page.locator(".problems li").allTextContents()).toEqual([
    expect.stringMatching(/"native" of native-codec cannot run in a browser: .*node:zlib/),
    expect.stringMatching(/"late" of late-codec cannot run in a browser: .*process is not defined/),
  ]);
});

test("a file that does not open says why, and another can be tried", async () => {
  writeFileSync(at("notes.md"), "Not a data file.\n");
  await dump({ a: 1 }, at("small.asdf"));
  await page.goto(`${site.url}/some/folder/?url=/notes.md`);
  await textOf("[role=alert]").toMatch(/notes\.md.*ASDF/);
  await page.getByLabel("URL of a file").fill("../../small.asdf");
  await press("Enter");
  await textOf(".file").toContain("small.asdfASDF 1.6.0");
});

test("the page follows the system's light or dark, and can be switched", async () => {
  const background = () =>
    eventually(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${site.url}/some/folder/`);
  await background().toBe("rgb(20, 23, 29)");
  await page.getByRole("button", { name: "light and dark" }).click();
  await background().toBe("rgb(255, 255, 255)");
});

test("the page's policy allows neither eval nor inline scripts", () => {
  const html = readFileSync(at("some/folder/index.html"), "utf8");
  expect(html).toMatch(/default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
  expect(html).not.toMatch(/<script(?![^>]* src="\.\/)/);
});

test("FITS shows its image, its header and its HDUs", async () => {
  await view(join(corpus, "fits/m13_rice.fits"));
  await page.getByRole("img", { name: /Colour bar from 1\d\d to/ }).waitFor();
  await page.getByRole("tab", { name: "Image", exact: true }).press("End");
  await cellsOf(0).toEqual(["0", "XTENSION", "BINTABLE", expect.any(String)]);
  await page.getByRole("treeitem", { name: "hdus" }).click();
  await cellsOf(1).toEqual([
    "1",
    "COMPRESSED_IMAGE",
    "1",
    "compressed",
    expect.any(String),
    "int16 [300, 300]",
  ]);
});

test.each([
  ["real/romancal/skymap_subset.asdf", "ASDF 1.6.0", "skycells", "td", "135p90x25y49"],
  ["real/dkist/large_vbi.asdf.gz", "ASDF 1.", "NAXIS1", ".details dl", "Column"],
  ["real/sunpy/aiamap_genericmap_1.0.0.asdf", "ASDF 1.5.0", "telescop", ".text", "SDO/AIA"],
  ["real/jwst/test1_cal.fits", "ASDF 1.5.0 in FITS", "VAR_FLAT", ".details dl", "float32"],
])("%s opens and is searched", async (name, format, text, selector, expected) => {
  await view(join(corpus, name));
  await textOf(".badge").toContain(format);
  await page.getByRole("searchbox").fill(text);
  await textOf(".count").toMatch(/^[1-9]/);
  await press("Enter");
  await textOf(selector).toContain(expected);
  expect(await page.locator("summary").textContent()).not.toMatch(/\d problem/);
});
