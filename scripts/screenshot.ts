/**
 * Makes a simulated galaxy field, shows it in the viewer, and saves docs/images/viewer.png. It needs Chromium.
 *
 *     npm run build:viewer && npx tsx --conditions=asdf-ts-source scripts/screenshot.ts
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { settingsOf } from "../packages/cli/src/files/input.ts";
import { Offer } from "../packages/cli/src/view/offer.ts";
import { findPage } from "../packages/cli/src/view/page.ts";
import { startServer } from "../packages/cli/src/view/server.ts";
import { Column, dump, float, NDArray, Quantity, Table, Time, type Tree, Wcs } from "../src/index.ts";
import { launchChromium, settled } from "../suites/browser/chromium.ts";

const [WIDTH, HEIGHT] = [368, 236];
const FILTERS = ["F090", "F150", "F200", "F277", "F356"];

interface Galaxy {
  x: number;
  y: number;
  peak: number;
  radius: number;
  /** The ratio of its axes. */
  roundness: number;
  angle: number;
  arms: number;
}

let seed = 2024;

/** The same numbers on every run, so that the picture changes only when the viewer does. */
function random(): number {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

function brightness(
  { x, y, peak, radius, roundness, angle, arms }: Galaxy,
  column: number,
  row: number,
): number {
  const [dx, dy, cos, sin] = [column - x, row - y, Math.cos(angle), Math.sin(angle)];
  const [along, across] = [dx * cos + dy * sin, (dy * cos - dx * sin) / roundness];
  const r = Math.hypot(along, across) / radius;
  if (r > 9) return 0;
  const winding = Math.cos(2 * Math.atan2(across, along) - 6.5 * Math.log(r + 0.35));
  const spiral = 1 + arms * Math.tanh(r * r) * (2.6 * ((1 + winding) / 2) ** 2.5 - 1);
  return peak * (0.3 * Math.exp(-r) * spiral + Math.exp(-5 * r));
}

function makeGalaxies(): Galaxy[] {
  const faint = Array.from({ length: 130 }, () => ({
    x: WIDTH * random(),
    y: HEIGHT * random(),
    peak: 5 + 45 * random() ** 3,
    radius: 0.6 + 1.9 * random() ** 3,
    roundness: 0.35 + 0.65 * random(),
    angle: Math.PI * random(),
    arms: 0,
  }));
  return [
    { x: 160, y: 116, peak: 52, radius: 27, roundness: 0.66, angle: 0.5, arms: 0.85 },
    { x: 298, y: 178, peak: 36, radius: 8, roundness: 0.22, angle: 2.3, arms: 0 },
    { x: 300, y: 52, peak: 26, radius: 7, roundness: 0.85, angle: 1.2, arms: 0.8 },
    { x: 44, y: 192, peak: 40, radius: 4.5, roundness: 0.8, angle: 0.2, arms: 0 },
    ...faint,
  ];
}

async function makeTree(): Promise<Tree> {
  const wcs = await Wcs.tangentPlane({
    center: [150.1163, 2.2058],
    scale: 0.11 / 3600,
    size: [WIDTH, HEIGHT],
    rotation: 24,
  });
  const galaxies = makeGalaxies();
  const sky = new Float32Array(WIDTH * HEIGHT).map((_, at) =>
    galaxies.reduce((sum, galaxy) => sum + brightness(galaxy, at % WIDTH, Math.floor(at / WIDTH)), 0),
  );
  const cube = new Float32Array(FILTERS.length * sky.length).map((_, at) => {
    const signal = sky[at % sky.length] * (0.8 + 0.1 * Math.floor(at / sky.length));
    return signal + 0.1 * (random() - random()) * Math.sqrt(0.2 + 4 * signal);
  });
  const column = (name: string, unit: string, of: (galaxy: Galaxy) => number): Column =>
    new Column(
      name,
      Float64Array.from(
        galaxies.filter(({ peak }) => peak > 20),
        (one) => Number(of(one).toFixed(unit === "deg" ? 7 : 2)),
      ),
      { unit },
    );
  const spectrum = new Float32Array(2048).map((_, at) => 1 + 4 * Math.exp(-(((at - 1200) / 9) ** 2)));
  return {
    image: new Quantity(NDArray.from(cube, [FILTERS.length, HEIGHT, WIDTH]), "nJy"),
    spectrum: new Quantity(spectrum, "uJy"),
    catalog: new Table([
      column("ra", "deg", ({ x, y }) => wcs.pixelToSky([x, y], { boundingBox: false })[0]),
      column("dec", "deg", ({ x, y }) => wcs.pixelToSky([x, y], { boundingBox: false })[1]),
      column("peak", "nJy", ({ peak }) => peak),
      column("radius", "arcsec", ({ radius }) => 0.11 * radius),
    ]),
    meta: {
      title: "Simulated galaxy field",
      filters: FILTERS,
      exposure: { start: new Time("2026-03-14T02:41:07.000"), time: new Quantity(5400, "s"), frames: 36 },
      pointing: { ra: new Quantity(150.1163, "deg"), dec: new Quantity(2.2058, "deg"), roll: float(60) },
      wcs: wcs.node,
    },
  };
}

const folder = mkdtempSync(join(tmpdir(), "asdf-ts-screenshot-"));
const file = join(folder, "galaxy-field.asdf");
await dump(await makeTree(), file);
const offer = await Offer.open(file, settingsOf({}));
const server = await startServer({ page: findPage(), offer });
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 752 }, colorScheme: "dark" });
  await page.goto(server.url);
  const row = (key: string) =>
    page.getByRole("treeitem").filter({ has: page.getByText(key, { exact: true }) });
  for (const key of ["catalog", "meta", "exposure", "pointing"]) await row(key).locator(".twisty").click();
  await row("image").click();
  await page.getByRole("heading", { name: "image" }).waitFor();
  await page.getByLabel("Stretch").selectOption("asinh");
  await page.getByLabel("Limits").selectOption("99.9%");
  await page.getByRole("slider").fill("2");
  await page.getByRole("slider").blur();
  await page.getByLabel("Catalogue", { exact: true }).selectOption("catalog");
  await page.getByText("on the image").waitFor();
  for (const key of ["n", "n"]) await page.getByRole("application").press(key);
  await page.getByRole("application").blur();
  await page.mouse.move(0, 0);
  await settled(page);
  await page.screenshot({ path: fileURLToPath(new URL("../docs/images/viewer.png", import.meta.url)) });
} finally {
  await browser.close();
  await server.close();
  await offer.close();
  rmSync(folder, { recursive: true });
}
