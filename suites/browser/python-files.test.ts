// The viewer on files that Python wrote. make_files.py says what each holds.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findData, loads, open } from "asdf-ts";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { settingsOf } from "../../packages/cli/src/files/input.ts";
import { Offer } from "../../packages/cli/src/view/offer.ts";
import { gatherPlugins } from "../../packages/cli/src/view/plugins.ts";
import { startServer } from "../../packages/cli/src/view/server.ts";
import { newPython, newPythonPath } from "../support/environment.ts";
import { launchChromium, settled } from "./chromium.ts";
import { type Site, serveFolder, viteBuild, watchForFaults } from "./support.ts";

const PATIENCE = 60_000;
const folder = mkdtempSync(join(tmpdir(), "asdf-ts-python-files-"));
const at = (name) => join(folder, name);
let browser: Browser;
let site: Site;
/** Another origin, new for each test. */
let files: Site;
let page: Page;
let faults: string[];

const eventually = (get) => expect.poll(get, { timeout: PATIENCE });
const textOf = (selector) => eventually(() => page.locator(selector).first().textContent());
const labelled = (name) => page.getByLabel(name, { exact: true });
const readout = (name) => eventually(() => labelled(name).textContent());
const click = (name) => page.getByRole("button", { name, exact: true }).click();
const tab = (name) => page.getByRole("tab", { name, exact: true }).click();
const stage = () => page.getByRole("application");
const labels = () => eventually(() => page.locator("svg text").allTextContents());

async function view(name, hash = "") {
  await page.goto("about:blank");
  await page.goto(`${site.url}/page/?url=${files.url}/${name}${hash}`);
  await settled(page);
}

/** As `asdf-ts view` shows it. */
async function serve(name, settings = {}) {
  const offer = await Offer.open(name, settingsOf(settings));
  const plugins = settings.project && (await gatherPlugins(settings));
  const server = await startServer({ page: at("page"), offer, plugins });
  onTestFinished(() => server.close().then(() => offer.close()));
  await page.goto(server.url);
  await settled(page);
}

/** Drops files or folders as the desktop does. */
async function drop(...names) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: names.map(at), dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
}

async function dropOnEmptyPage(...names) {
  await page.goto(`${site.url}/page/`);
  await drop(...names);
}

async function goTo(text) {
  await labelled("Go to").fill(text);
  await page.keyboard.press("Enter");
}

/** The share of the picture whose colour passes a test. */
function shareOf(condition) {
  const colors = () =>
    page.locator(".stage canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const some = [];
      for (let at = 0; at < data.length; at += 4 * 101)
        if (data[at + 3] > 0) some.push([...data.subarray(at, at + 3)]);
      return some;
    });
  return eventually(async () => {
    const all = await colors();
    return all.filter(condition).length / (all.length || 1);
  });
}
const isRed = ([red, green]) => red > green + 40;

describe.skipIf(!newPythonPath)("the viewer", () => {
  beforeAll(async () => {
    await Promise.all([
      viteBuild("packages/viewer", at("page")),
      newPython(join(import.meta.dirname, "make_files.py"), folder),
    ]);
    [browser, site] = [await launchChromium(), await serveFolder(folder)];
  });

  beforeEach(async () => {
    files = await serveFolder(folder);
    page = await browser.newPage({ viewport: { width: 1440, height: 800 } });
    page.setDefaultTimeout(PATIENCE);
    faults = watchForFaults(page);
  });

  afterEach(async () => {
    await page.close();
    files.close();
    expect(faults).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    site?.close();
    rmSync(folder, { recursive: true });
  });

  describe("catalogues", () => {
    test("a SkyCoord gives positions and keeps the later units, beside a bad table", async () => {
      await view("stars.asdf");
      await labelled("Catalogue").selectOption("bad");
      await textOf(".view [role=alert]").toContain("no unit of angle");
      await labelled("Catalogue").selectOption("stars");
      await page.getByText("3 of 3 sources on the image").waitFor();
      await stage().press("N");
      await readout("Source").toMatch(/^Row 0id1coord\.ra[\d.]+ degcoord\.dec[\d.]+ degflux1\.5 Jy$/);
      await stage().press("P");
      await readout("Pixel value").toBe("[40, 50] = 2610");
      await page.getByRole("button", { name: "Tint dq" }).waitFor();
      await view("stars.asdf", "#node=/stars/coord");
      await textOf("thead").toBe("#coord.rafloat64 · degcoord.decfloat64 · deg");
    });

    test("a dropped list is read with its units", async () => {
      await view("stars.asdf");
      await drop("radians.ecsv");
      await page.getByText("3 of 3 sources on the image").waitFor();
    });

    test("positions are inverted at the plane that is shown", async () => {
      await view("drift.asdf");
      await goTo("150 2");
      await readout("Pixel value").toMatch(/^\[0, 20, 30\]/);
      await labelled("Catalogue").selectOption("list");
      await page.getByText("1 of 1 sources").waitFor();
      await page.getByRole("slider").fill("9");
      await settled(page);
      await stage().press("n");
      await readout("Pixel value").toMatch(/^\[9, 20, 66\]/);
    });

    test("moving the pointer over 200,000 sources draws nothing", async () => {
      await view("crowd.asdf", "#node=/data&catalog=sources");
      await page.getByText("200,000 of 200,000 sources").waitFor();
      await stage().hover();
      await settled(page);
      await page.evaluate(() => {
        globalThis.draws = 0;
        for (const name of ["fillRect", "drawImage"])
          CanvasRenderingContext2D.prototype[name] = () => globalThis.draws++;
      });
      const before = await labelled("Pixel value").textContent();
      await page.mouse.move(900, 400, { steps: 5 });
      await readout("Pixel value").not.toBe(before);
      expect(await page.evaluate(() => globalThis.draws)).toBe(0);
    });
  });

  describe("damage", () => {
    test.each([
      ["remote", () => view("half.asdf")],
      ["dropped", () => dropOnEmptyPage("half.asdf")],
    ])("a %s file that is cut short is reported at once", async (_, show) => {
      await show();
      await readout("Problems").toMatch(/block \d: the block is truncated/);
      await textOf("summary").toMatch(/^\d problems/);
    });

    test("a failed read is listed", async () => {
      await view("corrupt.asdf");
      await readout("Problems").toMatch(/^datablock 0: .*zlib/);
    });

    test("the page says what it has not checked, and the full check verifies checksums", async () => {
      await view("flipped.asdf");
      await textOf(".problems").toMatch(/^No problems found so farNot checked: the data and its checksums/);
      await click("Check all data");
      await readout("Problems").toMatch(/block 3: .*checksum/);
      await view("whole.asdf");
      await click("Check all data");
      await textOf(".problems").toMatch(/^No problems foundThe full check is done\.Check/);
    });
  });

  describe("a slow server", () => {
    test("a newer plane cancels a hanging read, and the old picture goes", async () => {
      await view("cube.fits", "#colors=gray&limits=0,1");
      await shareOf(([red]) => red === 255).toBeGreaterThan(0.9);
      files.silentFrom = 2_880_000;
      await page.getByRole("slider").fill("2");
      await readout("Coordinates of the plane").toBe("WAVE 520 nm");
      await shareOf(() => true).toBe(0);
      await page.getByRole("slider").fill("1");
      await shareOf(([red]) => red === 255).toBeGreaterThan(0.9);
      await eventually(() => files.abandoned).toBeGreaterThan(0);
      expect(await page.getByRole("alert").count()).toBe(0);
    });

    test("a download from a silent server times out, and its error stays until it is dismissed", async () => {
      await view("cube.fits");
      files.silentFrom = 0;
      await click("Cutout");
      await click("Download");
      await textOf(".view [role=alert]").toContain("sent nothing for 15 seconds");
      files.silentFrom = Infinity;
      await page.getByRole("slider").fill("1");
      await goTo("x=5 y=5");
      await readout("Pixel value").toBe("[1, 5, 5] = 1");
      await textOf(".view [role=alert]").toContain("sent nothing");
      await click("Dismiss");
      expect(await page.getByRole("alert").count()).toBe(0);
    });

    test("a close-up of a chunked image fetches under 5% of it, and takes its limits from that part", async () => {
      const file = await open(at("large.asdf"));
      file.tree.data.setChunks([256, 256]);
      await file.writeTo(at("chunked.asdf"), { checksums: false, sync: false });
      await file.close();
      await view("chunked.asdf", "#node=/data&view=1900,1900,29");
      await textOf(".notes").toContain("Limits are of this part");
      await textOf("summary").toContain("so far");
      expect(files.sent["/chunked.asdf"]).toBeLessThan(0.05 * statSync(at("chunked.asdf")).size);
      expect(Math.abs((await labelled("Low").inputValue()) - 1835)).toBeLessThan(10);
      await click("Fit");
      await textOf(".notes").toContain("1 pixel in 4");
      expect(Number(await labelled("Low").inputValue())).toBeLessThan(20);
    });
  });

  test("the compass holds where it is drawn, and a pole at the centre keeps the scale bar", async () => {
    await view("pole.fits");
    // From the upper right corner, the pole is towards the lower left.
    await textOf(".unseen").toMatch(
      /^North is 135° and east 225° counterclockwise from up\. A pixel is 36″ wide/,
    );
  });

  describe("the address", () => {
    const reload = async (pattern) => {
      await eventually(() => page.url()).toMatch(pattern);
      await page.reload();
    };

    test("keeps a table's page, a plot's zoom and the root", async () => {
      await view("spectrum.fits", "#node=/hdus/1");
      await click("Last rows");
      await reload(/page=6/);
      await textOf(".pager [role=status]").toBe("500–500 of 501 rows");
      await view("spectrum.fits");
      await click("Zoom in");
      await reload(/range=/);
      await textOf(".notes").toBe("Elements 250–750");
      await page.getByRole("treeitem", { name: "root" }).click();
      await reload(/#node=$/);
      await textOf(".details h2").toBe("root");
    });

    test("Open URL keeps the file until another has opened, and Back returns to it", async () => {
      await view("stars.asdf", "#node=/stars");
      await click("Open URL…");
      await labelled("URL of a file").fill(`${files.url}/absent.asdf`);
      await click("Open URL");
      await textOf("dialog [role=alert]").toContain("404");
      await click("Cancel");
      await textOf(".details h2").toBe("stars");
      await click("Open URL…");
      await labelled("URL of a file").fill(`${files.url}/pole.fits`);
      await click("Open URL");
      await textOf(".file").toContain("pole.fits");
      await page.goBack();
      await textOf(".details h2").toBe("stars");
      await page.goForward();
      await textOf(".file").toContain("pole.fits");
    });
  });

  test("of several dropped files, the one that names the others opens", async () => {
    await dropOnEmptyPage("p0000.asdf", "the-main-file.asdf", "radians.ecsv");
    await textOf(".file").toContain("the-main-file.asdf");
    await goTo("x=4 y=3");
    await readout("Pixel value").toBe("[3, 4] = 19");
  });

  describe("plots", () => {
    test("a spectrum is plotted against its wavelength", async () => {
      await view("spectrum.fits");
      await labels().toEqual(expect.arrayContaining(["WAVE (Angstrom)", "5000", "6000"]));
      const tick = await page.locator("svg text", { hasText: /^5000$/ }).boundingBox();
      await page.mouse.move(tick.x + tick.width / 2, tick.y - 100);
      await readout("Value").toMatch(/ · WAVE (499[68]|500[024]) Angstrom$/);
      await labelled("X").selectOption("index");
      await labels().not.toContain("5000");
    });

    test("a table plots one column against another", async () => {
      await view("spectrum.fits", "#node=/hdus/1");
      await tab("Plot");
      await labels().toEqual(expect.arrayContaining(["WAVE (um)", "FLUX (Jy)", "1.4", "140"]));
      await stage().press("ArrowRight");
      await stage().press("ArrowRight");
      await readout("Value").toBe("Row 1 · WAVE = 1.002 um · FLUX = 100.2 Jy");
      await labelled("X").selectOption("FLUX");
      await labels().not.toContain("1.4");
    });

    test("a variable-length cell opens", async () => {
      await view("spectrum.fits", "#node=/hdus/2");
      await page.locator("tbody button").last().click();
      await textOf(".details h2").toBe("hdus[2].data.FLUX[1]");
      await tab("Values");
      await click("Last rows");
      await textOf("tbody tr:last-child").toBe("299598");
    });
  });

  test("a column of times shows its format and its scale", async () => {
    await view("stars.asdf", "#node=/times");
    await textOf("thead").toMatch(/start.* · mjd · taiday.* · isot · utc$/);
  });

  test("a search finds paths and FITS comments", async () => {
    await view("spectrum.fits");
    for (const [text, found] of [
      ["giraffe", "hdus[0].header.FILTERF158 / the wheel stood on a giraffe"],
      ["hdus[1].data.flux", "hdus[1].data.FLUXfloat64 [501] Jy"],
      ["/hdus/2/header/extname", "hdus[2].header.EXTNAMECELLS"],
    ]) {
      await page.getByRole("searchbox").fill(text);
      await readout("Matches").toBe(found);
    }
  });

  test.each([1440, 800])("at %i pixels wide, the readouts are whole", async (width) => {
    await page.setViewportSize({ width, height: 700 });
    await view("drift.asdf");
    await goTo("150 2");
    await readout("World coordinates").toContain("(150.000000° +2.000000°)");
    const isWhole = (output) => {
      const range = document.createRange();
      range.selectNodeContents(output);
      const [text, box] = [range.getBoundingClientRect(), output.getBoundingClientRect()];
      return (
        text.right <= Math.min(box.right, innerWidth) + 1 &&
        text.bottom <= Math.min(box.bottom, innerHeight) + 1
      );
    };
    for (const name of ["Pixel value", "World coordinates", "Coordinates of the plane"])
      expect(await labelled(name).evaluate(isWhole)).toBe(true);
  });

  test("messages say what the user can do", async () => {
    await view("stars.asdf", "#node=/meta/absent");
    await textOf(".details [role=alert]").toMatch(/\/meta\/absent, but this file has no "absent".*search/);
    await view("stars.asdf");
    await labelled("Frame").selectOption("Galactic");
    await goTo("150 2");
    await textOf(".view [role=alert]").toContain("read in the frame Galactic");

    await dropOnEmptyPage("the-main-file.asdf");
    await readout("Problems").toMatch(
      /^datap0000\.asdf: it is not among the files that you gave; open it together with the-main-file/,
    );
    mkdirSync(at("empty"));
    await drop("empty");
    await textOf(".bar [role=alert]").toMatch(/^empty is a folder with no files/);

    files.hasCors = false;
    await page.goto(`${site.url}/page/?url=${files.url}/stars.asdf`);
    await textOf("[role=alert]").toMatch(/CORS.*asdf-ts view/);
  });

  describe("flags", () => {
    test("any array of flags can be chosen", async () => {
      await view("ramp.asdf", "#colors=gray&flags=1");
      await goTo("x=5 y=5");
      await readout("Pixel flags").toBe("groupdq 1: bit 0");
      await labelled("Flags").selectOption("pixeldq");
      await readout("Pixel flags").toBe("pixeldq 6: bits 1, 2");
      await click("Fit");
      await shareOf(isRed).toBeCloseTo(0.625, 1);
    });

    test.each([
      ["roman.asdf", /^Roman WFI Level 2 image, F158, 60×40 pixels$/, "[5, 5] = 0 DN/s"],
      ["jwst.asdf", /^JWST NIRCAM ImageModel, 60×40 pixels$/, "[5, 5] = 0"],
    ])(
      "%s has its summary and its flags' names, and the chosen ones are tinted",
      async (name, summary, value) => {
        await view(name, "#colors=gray");
        await textOf(".summary").toMatch(summary);
        await goTo("x=5 y=5");
        await readout("Pixel value").toBe(value);
        await readout("Pixel flags").toBe("dq 6: SATURATED, JUMP_DET");
        await click("Fit");
        await click("Which…");
        await labelled("JUMP_DET").check();
        await shareOf(isRed).toBeCloseTo(0.25, 1);
        await labelled("SATURATED").check();
        await labelled("JUMP_DET").uncheck();
        await eventually(() => page.url()).toMatch(/bits=1(&|$)/);
        await page.reload();
        await shareOf(isRed).toBeCloseTo(0.5, 1);
      },
    );
  });

  test.each([
    ["served", () => serve(at("sun/dataset.asdf"))],
    ["remote", () => view("sun/dataset.asdf")],
    [
      "dropped with its frames",
      () => dropOnEmptyPage("sun/0.fits", "sun/1.fits", "sun/2.fits", "sun/dataset.asdf"),
    ],
    ["dropped as a folder", () => dropOnEmptyPage("sun")],
  ])("a DKIST dataset that is %s has its planes, WCS and cutouts", async (_, show) => {
    await show();
    await textOf(".summary").toMatch(/^DKIST VBI dataset ABCDE, 80×40×4 pixels/);
    await textOf(".details h2").toBe("dataset");
    await page.getByRole("slider").fill("2");
    await goTo("150 2");
    await readout("Pixel value").toBe("[2, 20, 38] = 21638 count");
    await readout("Coordinates of the plane").toBe("wavelength 20 um");
    await page.getByRole("slider").fill("3");
    await readout("Problems").toContain("the frame 3.fits is missing");
    await stage().press("b");
    await stage().press("b");
    const started = page.waitForEvent("download");
    await click("Download");
    const { array } = await findData(await loads(readFileSync(await (await started).path())));
    expect((await array.toList()).flat(2)).toEqual([1638, 11638, 21638, Number.NaN]);
  });

  describe("with a project's plugin", () => {
    const project = at("project");
    beforeAll(() => {
      const asdf = {
        plugins: { frame: "./frame.js" },
        contributes: { formats: { lines: "./lines.js" }, stores: { box: "./box.js" } },
      };
      const texts = {
        "package.json": JSON.stringify({ name: "lab", type: "module", asdf }),
        "frame.js": `class Frame { #node; constructor(node) { this.#node = { ...node }; } node() { return this.#node; } }
          export default {
            extensionUri: "asdf://example.org/extensions/frame-1.0.0",
            tags: ["asdf://example.org/tags/frame-1.0.0"],
            converters: [{ tags: ["asdf://example.org/tags/frame-*"], types: [Frame], toTree: (frame) => frame.node(), fromTree: (node) => new Frame(node) }],
          };`,
        "lines.js": `export default { read: async (source) => ({ words: new TextDecoder().decode(await source.read(0, source.size)).split(" ") }) };`,
        "box.js": `export default { async open(url) {
          const bytes = new TextEncoder().encode("from " + url.host);
          return { size: bytes.length, read: async (offset, length) => bytes.slice(offset, offset + length) };
        } };`,
      };
      mkdirSync(join(project, "node_modules/lab"), { recursive: true });
      for (const [name, text] of Object.entries(texts))
        writeFileSync(join(project, "node_modules/lab", name), text);
      writeFileSync(join(project, "package.json"), JSON.stringify({ dependencies: { lab: "*" } }));
      writeFileSync(at("steps.lines"), "dark flat");
    });

    test("it sees inside private fields", async () => {
      await serve(at("private.asdf"), { project });
      await textOf(".details h2").toBe("frame.pixels");
      await goTo("150 2");
      await readout("Pixel value").toBe("[24, 32] = 1568");
      await page.getByRole("searchbox").fill("heron");
      await readout("Matches").toBe("frame.observera heron");
      await view("private.asdf");
      await readout("Problems").toContain("frame-1.0.0");
    });

    test("a contributed format opens, from a store's URL or from the picker", async () => {
      const expectWords = async (word) => {
        await textOf(".badge").toBe("LINES");
        await page.getByRole("searchbox").fill(word);
        await readout("Matches").toBe(`words[1]${word}`);
      };
      await serve("box://served/a.lines", { project });
      await expectWords("served");
      await click("Open URL…");
      await labelled("URL of a file").fill("box://typed/b.lines");
      await click("Open URL");
      await textOf(".file").toContain("b.lines");
      await expectWords("typed");
      await page.locator("body > input[type=file]").setInputFiles(at("steps.lines"));
      await textOf(".file").toContain("steps.lines");
      await expectWords("flat");
    });
  });
});
