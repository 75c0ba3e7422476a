import { mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dump, FitsFile, findWcs, loads, NDArray, open, openFits, Table, Wcs } from "asdf-ts";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { corpus } from "../support/environment.ts";
import { launchChromium, settled } from "./chromium.ts";
import { type Site, serveFolder, viteBuild, watchForFaults } from "./support.ts";

const PATIENCE = 60_000;
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const folder = mkdtempSync(join(tmpdir(), "asdf-ts-sky-"));
const at = (name) => join(folder, name);
const image = (shape, pixel, Type = Float32Array) =>
  NDArray.from(
    new Type(shape.reduce((a, b) => a * b)).map((_, n) =>
      pixel(n % shape.at(-1), Math.floor(n / shape.at(-1))),
    ),
    shape,
  );
let browser: Browser;
let site: Site;
let page: Page;
let faults: string[];

beforeAll(async () => {
  await viteBuild("packages/viewer", at("page"));
  [browser, site] = [await launchChromium(), await serveFolder(folder)];
  symlinkSync(corpus, at("corpus"));
  const wcs = await Wcs.tangentPlane({ center: [150, 2], scale: 1 / 3600, rotation: 30, size: [201, 101] });
  const [ra, dec] = wcs.pixelToSky([Float64Array.of(100, 20), Float64Array.of(50, 80)]);
  await dump(
    {
      data: image([101, 201], (x, y) => 1000 * y + x),
      dq: image([101, 201], (x, y) => (x > 150 && y > 70 ? 5 : 0), Uint32Array),
      meta: { wcs: wcs.node },
      stars: new Table({ name: ["middle", "corner"], ra, dec }),
    },
    at("field.asdf"),
  );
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
  site?.close();
  rmSync(folder, { recursive: true });
});

const eventually = (get) => expect.poll(get, { timeout: PATIENCE });
const readout = (name) => eventually(() => page.getByLabel(name, { exact: true }).textContent());
const stage = () => page.getByRole("application");

async function view(name, hash = "") {
  await page.goto(`${site.url}/page/?url=/${name}${hash}`);
  await settled(page);
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function goTo(text) {
  await page.getByLabel("Go to").fill(text);
  await press("Enter");
}

/** Where a pixel of field.asdf is on the page, while all of the image is shown. */
async function pointOf(x, y) {
  const box = await stage().boundingBox();
  const scale = Math.min((box.width - 24) / 201, (box.height - 24) / 101);
  return [box.x + box.width / 2 + (x - 100) * scale, box.y + box.height / 2 - (y - 50) * scale];
}

/** How many of the canvas's pixels have much `more` of one colour than they have of another. Red is 0. */
function countPixels(colors) {
  const count = (canvas, { more, less }) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let found = 0;
    for (let at = 0; at < data.length; at += 4) if (data[at + more] > data[at + less] + 40) found++;
    return found;
  };
  return eventually(() => page.locator(".stage canvas").evaluate(count, colors));
}

async function download() {
  const started = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download" }).press("Enter");
  return readFileSync(await (await started).path());
}

async function expectAccessible() {
  if (await page.locator(".view").count()) await settled(page);
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

test("the cursor gives the value, the position in a chosen frame, and the flags", async () => {
  await view("field.asdf");
  await page.mouse.move(...(await pointOf(100, 50)));
  await readout("Pixel value").toBe("[50, 100] = 50100");
  await readout("World coordinates").toBe("10:00:00.000 +02:00:00.00 (150.000000° +2.000000°)");
  await page.getByText("North is 30° and east 120° counterclockwise from up. A pixel is 1″ wide.").waitFor();
  await page.getByLabel("Frame").selectOption("Galactic");
  await readout("World coordinates").toMatch(/^236\.9\d+° \+41\.9\d+°$/);
  await page.mouse.move(...(await pointOf(160, 90)));
  await readout("Pixel flags").toBe("dq 5: bits 0, 2");
});

test("the grid and the tint are drawn only while they are on", async () => {
  const [GREEN, RED] = [
    { more: 1, less: 0 },
    { more: 0, less: 1 },
  ];
  await view("field.asdf", "#colors=gray");
  await countPixels(GREEN).toBeGreaterThan(500);
  await page.getByRole("button", { name: "Grid" }).click();
  await countPixels(GREEN).toBe(0);
  await countPixels(RED).toBe(0);
  await page.getByRole("button", { name: "Tint dq" }).click();
  const [[left, bottom], [right, top]] = [await pointOf(150.5, 70.5), await pointOf(200.5, 100.5)];
  await countPixels(RED).toBeGreaterThan(0.8 * (right - left) * (bottom - top));
  await countPixels(RED).toBeLessThan(1.05 * (right - left) * (bottom - top));
});

test("typed coordinates are gone to, or refused with the distance", async () => {
  await view("field.asdf");
  await goTo("10h00m00s +2d00m10s");
  await readout("Pixel value").toBe("[59, 95] = 59095");
  await press("ArrowRight");
  await readout("Pixel value").toBe("[59, 96] = 59096");
  await goTo("150 2.5");
  await page
    .getByRole("alert")
    .getByText(/pixels off the image/)
    .waitFor();
});

test("a source's row is shown on a click or by keyboard, from the file's table or a dropped CSV", async () => {
  const source = () => eventually(() => page.getByRole("region", { name: "Source" }).textContent());
  await view("field.asdf");
  await page.getByLabel("Catalogue", { exact: true }).selectOption("stars");
  await page.getByText("2 of 2 sources on the image").waitFor();
  await page.mouse.click(...(await pointOf(21, 80)));
  await source().toMatch(/^Row 1namecorner/);
  await press("n");
  await source().toMatch(/^Row 0namemiddle/);
  await readout("Pixel value").toBe("[50, 100] = 50100");
  await press("Escape");
  await page.getByRole("region", { name: "Source" }).waitFor({ state: "hidden" });

  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["ra,dec,note\n10,10,far\n150,2,<b>here</b>\n"], "mine.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await page.getByText("1 of 2 sources on the image").waitFor();
  await stage().press("Enter");
  await source().toContain("note<b>here</b>");
});

test("a box that is dragged, or marked by keyboard, is downloaded with its coordinates", async () => {
  await view("field.asdf");
  await page.keyboard.down("Shift");
  await page.mouse.move(...(await pointOf(120, 60)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOf(91, 41)), { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  const tree = await loads(await download());
  expect([tree.data.shape, tree.dq.shape, await tree.data.get(0, 0)]).toEqual([[20, 30], [20, 30], 41091]);
  const [ra, dec] = (await Wcs.from(tree.meta.wcs)).pixelToSky([9, 9]);
  expect(Math.hypot(ra - 150, dec - 2)).toBeLessThan(1e-9);

  await goTo("x=10 y=20");
  await readout("Pixel value").toBe("[20, 10] = 20010");
  await press("b", "ArrowRight", "ArrowRight", "ArrowUp", "b");
  await page.getByLabel("Format").selectOption("FITS");
  const { data } = (await openFits(await download())).hdus.find((hdu) => hdu.data);
  expect(await data.toList()).toEqual([
    [20010, 20011, 20012],
    [21010, 21011, 21012],
  ]);
});

test("a cube gives the frequency of its plane, and the address brings back the view", async () => {
  const header = {
    CTYPE1: "RA---SIN",
    CTYPE2: "DEC--SIN",
    CDELT1: -0.01,
    CDELT2: 0.01,
    CTYPE3: "FREQ",
    CRVAL3: 1.4e9,
    CDELT3: 5e5,
    CRPIX3: 1,
  };
  const data = image([5, 60, 80], (x, y) => Math.sin(x * y));
  await new FitsFile([{ data }, { name: "A/B", data, header }]).writeTo(at("cube.fits.fz"));
  await view("cube.fits.fz");
  await page.getByRole("treeitem", { name: "A/B" }).click();
  await page.getByLabel("Frame").selectOption("Galactic");
  await page.getByRole("slider").fill("3");
  await readout("Coordinates of the plane").toMatch(/ 1401500000 Hz$/);
  await page.getByLabel("Stretch").selectOption("asinh");
  await page.getByLabel("High").fill("0.5");
  await stage().focus();
  await press("+", "+", "Shift+ArrowLeft");
  await eventually(() => page.url()).toMatch(/#node=\/hdus\/2&.*view=[^&]*,2\.25.*/);
  await eventually(() => page.url()).toMatch(/limits=[^&]*,0\.5/);
  await settled(page);
  const state = async () => {
    await stage().hover({ position: { x: 200, y: 100 } });
    await settled(page);
    const controls = await page
      .locator(".toolbar :is(select, .limit)")
      .evaluateAll((all) => all.map(({ value }) => value));
    return [controls, await page.locator("output, .notes").allTextContents()];
  };
  const [address, before] = [page.url(), await state()];
  expect(before[1]).toContainEqual(expect.stringMatching(/^\[3, \d+, \d+\] = /));
  await page.goto("about:blank");
  await page.goto(address);
  await eventually(state).toEqual(before);
});

test.each([
  ["plain.asdf", {}],
  ["lz4.asdf", { compression: "lz4" }],
  ["zlib.asdf", { compression: "zlib", compressionOptions: { level: 1 } }],
  ["chunked.asdf", { compression: "lz4" }],
  ["plain.fits", undefined],
  ["tiled.fits.fz", undefined],
])(
  "a Roman image of 4088 by 4088, remote as %s, shows within a tenth of its bytes",
  async (name, options) => {
    const file = await open(join(corpus, "real/libasdf/roman_l2_wcs.asdf"), { onWarning() {} });
    const data = image(
      [4088, 4088],
      (x, y) => x + y + (Math.imul(x * x + y, 2654435761 * (y | 1)) >>> 8) / 2 ** 24,
    );
    file.tree.roman.data = name === "chunked.asdf" ? data.setChunks([512, 512]) : data;
    await (options ? file : new FitsFile([{ data }])).writeTo(at(name), {
      sync: false,
      checksums: false,
      ...options,
    });
    const expected = (await findWcs(file, data)).pixelToSky([1000, 3000]);
    await file.close();
    // Nothing past the first tenth is sent until the picture has come.
    site.allowance = readFileSync(at(name)).length / 10;
    await page.goto(`${site.url}/page/?url=/${name}`);
    await page.getByText("A first look").waitFor();
    await countPixels({ more: 2, less: 1 }).toBeGreaterThan(1000);
    site.allowance = Infinity;
    if (name === "plain.asdf" || name === "chunked.asdf") {
      await goTo(expected.join(" "));
      await readout("Pixel value").toMatch(/^\[3000, 1000\] = 4000/);
      await readout("World coordinates").toContain(`(${expected[0].toFixed(6)}° `);
    }
    await page.goto("about:blank");
    rmSync(at(name));
  },
);

test.each([
  ["real/jwst/test1_cal.fits", "/hdus/1", "Pixel flags", /^DQ \d+/],
  [
    "real/jwst/jw01075001001_03105_00009_nrca2_uncal.fits",
    "/hdus/1&tab=Image",
    "World coordinates",
    /^\d\d:\d\d:/,
  ],
  ["fits/m13_rice.fits", "/hdus/1", "World coordinates", /^16:41:41\.\d+ \+36:27:3/],
  ["fits/dkist_eit.fits", "/hdus/0", "World coordinates", /^Solar-X 1\.315 · Solar-Y 1\.315$/],
])("%s tells of its middle pixel", async (name, node, label, text) => {
  await view(`corpus/${name}`, `#node=${node}`);
  await stage().press("ArrowUp");
  await readout(label).toMatch(text);
});

test.each(["light", "dark"])("every part passes axe-core in the %s theme", async (colorScheme) => {
  await page.emulateMedia({ colorScheme });
  await view("field.asdf", "#node=/data&catalog=stars&flags=1");
  await page.getByText("2 of 2 sources on the image").waitFor();
  await goTo("nowhere");
  await stage().focus();
  await press("n", "b", "ArrowUp", "b");
  await page.getByRole("region", { name: "Source" }).waitFor();
  await expectAccessible();
  for (const name of ["Plot", "Values"]) {
    await page.getByRole("tab", { name }).click();
    await expectAccessible();
  }
  await page.getByRole("searchbox").fill("ra");
  await page.getByRole("listbox").waitFor();
  await expectAccessible();
  await view("corpus/bad/schema_bad_datatype.asdf");
  await expectAccessible();
  await page.getByRole("button", { name: "Open URL" }).click();
  await expectAccessible();
});
