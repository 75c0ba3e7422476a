// Cuts an image with each WCS of the reference cases, and has the current Python open and evaluate the results.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  AsdfFile,
  cutout,
  FitsFile,
  findWcs,
  getTag,
  Hdu,
  iterTree,
  NDArray,
  open,
  openFits,
  separation,
  Unit,
  Wcs,
} from "asdf-ts";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../fits/support.ts";
import { newPython, newPythonPath, shared } from "../support/environment.ts";

const QUIET = { onWarning() {} };
const NO_FIT = "the WCS is only in the ASDF extension";
const SCRIPT = join(import.meta.dirname, "cutouts.py");
const folder = temporaryFolder();
const casesOf = (group) => JSON.parse(readFileSync(join(shared, "wcs", group, "cases.json"), "utf8"));
const pathOf = (name, ending) => join(folder, `${name.replaceAll("/", "-")}.${ending}`);

/** An image of any size that takes no memory. */
const zeros = (shape) =>
  NDArray.fromBlock(new Uint8Array(1), {
    shape,
    datatype: "uint8",
    byteorder: "little",
    strides: shape.map(() => 0),
  });

/** Three pixels of a 7 by 5 window whose first is `origin`. `planes` has the values of any further axes. */
const pixelsFrom = ([x, y], planes) => [
  [x, x + 6, x + 2.5],
  [y, y + 4, y + 1],
  ...planes.map((plane) => [plane, plane, 0]),
];

async function inPython(jobs) {
  const [input, output] = ["jobs", "answers"].map((name) => join(folder, `${name}.json`));
  writeFileSync(input, JSON.stringify(jobs));
  await newPython(SCRIPT, input, output);
  const answers = JSON.parse(readFileSync(output, "utf8"));
  return answers.map((axes) =>
    Array.isArray(axes) ? axes.map((axis) => axis.map((value) => value ?? Number.NaN)) : axes,
  );
}

/** Why two lists of axes differ, if they do. */
function difference(found, wanted) {
  if (typeof found === "string" || typeof wanted === "string")
    return String(typeof found === "string" ? found : wanted);
  const isNear = (a, b) =>
    Object.is(a, b) ||
    Math.abs(a - b) <= 1e-9 * Math.abs(b) + 1e-12 ||
    Math.abs(Math.abs(a - b) - 360) < 1e-9;
  const areNear = wanted.every((axis, k) => [...axis].every((value, i) => isNear(found[k]?.[i], value)));
  return areNear ? undefined : `${found.join(" ; ")}, not ${wanted.join(" ; ")}`;
}

/** Cuts the file's image as ASDF and as FITS, and gives the window's origin and the warnings of the second. */
async function cutBothWays(source, name, options) {
  const part = await cutout(source, { ...QUIET, size: [7, 5], pad: true, ...options });
  const warnings = [];
  await part.writeTo(pathOf(name, "asdf"), QUIET);
  await part.writeTo(pathOf(name, "fits"), { onWarning: ({ message }) => warnings.push(message) });
  return { origin: part.origin, warnings };
}

describe.skipIf(!newPythonPath)(
  "in the current Python, a cutout has the positions of the whole image",
  () => {
    test("for every FITS header", async () => {
      const [names, jobs] = [[], []];
      for (const { name, file, hdu, key, inputs } of casesOf("fits").filter(
        ({ name, inputs }) => inputs.length >= 2 && name !== "generated/no_keywords",
      )) {
        await using fits = await openFits(join(shared, file), QUIET);
        const [x, y, ...planes] = inputs.map((axis) => Math.round(Math.abs(axis.at(-1))));
        // Most cases are only a header, and get an image here.
        const image = new Hdu({
          header: fits.hdu(hdu).imageHeader,
          data: zeros([...planes.map(() => 1), y + 9, x + 9]),
        });
        const tables = fits.hdus.filter(
          (one, index) =>
            index > 0 && one !== fits.hdu(hdu) && (/ARR$/.test(one.name) || one.kind === "bintable"),
        );
        const { origin } = await cutBothWays(new FitsFile([image, ...tables]), name, {
          array: image,
          key,
          pixel: [x, y],
        });
        names.push(name);
        jobs.push({ file: join(shared, file), hdu, key, pixel: pixelsFrom(origin, planes) });
        for (const ending of ["fits", "asdf"])
          jobs.push({ file: pathOf(name, ending), hdu: 0, key, pixel: pixelsFrom([0, 0], planes) });
      }
      const answers = await inPython(jobs);
      const faults = names.flatMap((name, k) =>
        [1, 2].flatMap(
          (form) =>
            difference(answers[3 * k + form], answers[3 * k])?.replace(/^/, `${name} ${form}: `) ?? [],
        ),
      );
      expect(faults).toEqual([]);
      expect(names.length).toBeGreaterThan(150);
    }, 300_000);

    test("for every GWCS, and for astropy's nodes", async () => {
      await newPython(SCRIPT, "samples", folder);
      const own = ["plain", "bounded", "sliced", "wrapped"].map((name) => ({
        name: `astropy/${name}`,
        file: pathOf(name, "asdf"),
        path: ["wcs"],
      }));
      const real = casesOf("real").filter(
        ({ name, kind, inputs }) => kind === "gwcs" && name.split("/").length === 2 && inputs.length >= 2,
      );
      const [checks, jobs, unfitted] = [[], [], []];
      for (const { name, file: source, path, inputs, outputs } of [...real, ...own]) {
        await using file = await open(inputs ? join(shared, source) : source, QUIET);
        const node = path.reduce((parent, key) => parent[key], file.tree);
        const whole = await Wcs.from(node);
        const inside = outputs?.[0].findLastIndex((value) => value !== null);
        const [x, y, ...planes] = whole.center.map((middle, axis) =>
          Math.min(
            Math.round(Math.abs(inputs?.[axis][inside] ?? middle)),
            (node.pixel_shape?.[axis] ?? Infinity) - 1,
          ),
        );
        const shape = node.pixel_shape?.toReversed() ?? file.tree.data?.shape ?? [];
        const data = zeros(
          !inputs || node.pixel_shape ? shape : [...planes.map((plane) => plane + 2).reverse(), y + 9, x + 9],
        );
        const { origin, warnings } = await cutBothWays(
          new AsdfFile({ data, wcs: node }, { version: file.version }),
          name,
          { pixel: [x, y] },
        );
        const pixel = pixelsFrom([0, 0], planes);
        const wanted = whole.pixelToWorld(pixelsFrom(origin, planes));
        const ours = (await findWcs(await open(readFileSync(pathOf(name, "asdf")), QUIET))).pixelToWorld(
          pixel,
        );
        expect(difference(ours, wanted), name).toBeUndefined();
        // That Python has none of the missions' own packages.
        if (![...iterTree(node)].some(({ value }) => /dkist|jwst|sunpy/.test(getTag(value) ?? ""))) {
          jobs.push({ file: pathOf(name, "asdf"), pixel });
          checks.push((found) => difference(found, wanted)?.replace(/^/, `${name} as ASDF: `));
        }
        jobs.push({ file: pathOf(name, "fits"), hdu: "SCI", pixel });
        if (warnings.join().includes(NO_FIT)) unfitted.push(name);
        const unboxed = whole.pixelToWorld(pixelsFrom(origin, planes), { boundingBox: false });
        checks.push((found) =>
          headerFault(found, whole, unboxed, warnings)?.replace(/^/, `${name} as FITS: `),
        );
      }
      const faults = (await inPython(jobs)).flatMap((answer, k) => checks[k](answer) ?? []);
      expect(faults).toEqual([]);
      // No header holds a sky that moves with time, or that a spectrograph has cut up.
      expect(unfitted.filter((name) => !/^dkist|ifu|lrs|slit/.test(name))).toEqual([]);
      expect(jobs.length).toBeGreaterThan(70);
    }, 300_000);
  },
);

/** A fitted header has the sky first, and then the other axes in SI units, unless writing it warned. */
function headerFault(found, { worldFrame: { sky, axes } }, wanted, warnings) {
  if (typeof found === "string") return found;
  if (warnings.join().includes(NO_FIT)) return undefined;
  const inUnit = (axis, unit) => wanted[axis].map((value) => value * new Unit(axes[axis].unit).to(unit));
  const apart = Math.max(
    ...separation(found.slice(0, 2), [inUnit(sky.longitude, "deg"), inUnit(sky.latitude, "deg")]),
  );
  if (!(apart < 2e-9)) return `${apart} degrees off`;
  if (warnings.join().includes("lacks the axis")) return undefined;
  const others = [...axes.keys()].filter((axis) => axis !== sky.longitude && axis !== sky.latitude);
  const inSi = (axis) =>
    inUnit(
      axis,
      ["m", "Hz", "s", ""].find((unit) => new Unit(axes[axis].unit).isConvertibleTo(unit)),
    );
  return difference(found.slice(2), others.map(inSi));
}
