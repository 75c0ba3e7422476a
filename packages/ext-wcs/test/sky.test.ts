import { tagObject, withConfig } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Time } from "@asdf-ts/ext-units";
import {
  convertSky,
  formatAngle,
  parseAngle,
  parseSky,
  positionAngle,
  readSky,
  separation,
  Wcs,
} from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { expectNear } from "./support.ts";

const CRAB = [83.633, 22.0145];

// The values are astropy 5.2's.
// biome-ignore format: one case a line
test.each([
  ["galactic", [184.5574163096, -5.7844219586]],
  ["supergalactic", [358.3200184635, -47.4344890949]],
  ["ecliptic", [84.0974287027, -1.2944191663]],
  [{ name: "barycentricmeanecliptic", equinox: "J2100" }, [85.4946263574, -1.2813738042]],
  ["fk5", [83.6330076247, 22.0144947866]],
  [{ name: "fk5", equinox: "J1900" }, [82.1292119167, 21.9454932563]],
  ["fk4", [82.8807408948, 21.9818085224]],
  [{ name: "fk4", equinox: "B1900", obstime: "B1980" }, [82.1292517159, 21.945498708]],
  ["fk4noeterms", [82.8806436732, 21.9818047637]],
])("from ICRS to %j and back", (frame, position) => {
  expectNear(convertSky(CRAB, "icrs", frame), position, 10);
  expectNear(convertSky(position, frame, "icrs"), CRAB, 10);
});

test("FK4 leads to Galactic by the first definition, and arrays give arrays", () => {
  const [l, b] = convertSky([[83.633], [22.0145]], "fk4", "galactic");
  expectNear([...l, ...b], [184.9062659307224, -5.178635449324527], 10);
});

test("separations keep their digits, and position angles go from north through east", () => {
  expectNear(
    [separation([0, 0], [90, 45]), separation([10, 80], [190, 80]), separation([359, 0], [1, 0])],
    [90, 20, 2],
  );
  expectNear([separation([0, 60], [2 ** -30, 60])], [2 ** -31]);
  expectNear(
    positionAngle(
      [0, 0],
      [
        [0, 1, 0, 359, 90],
        [1, 0, -1, 0, 45],
      ],
    ),
    [0, 90, 180, 270, 45],
  );
});

test.each([
  [83.633, { style: "hours" }, "05:34:31.92"],
  [359.999999, { style: "hours" }, "00:00:00.00"],
  [-0.791667, { digits: 0 }, "-00:47:30"],
  [9.9999999, { digits: 1 }, "+10:00:00.0"],
])("%d with %j is %s", (degrees, options, text) => {
  expect(formatAngle(degrees, options)).toBe(text);
});

test("sexagesimal text is read in its usual spellings", () => {
  const texts = ["-00:30:36", "−0 30 36", "2h30m", "10°30′36″", "10.5"];
  expectNear(
    texts.map((text) => parseAngle(text)),
    [-0.51, -0.51, 37.5, 10.51, 10.5],
  );
  for (const text of ["37.5,-0.51", "37.5 -0.51", "02:30:00 -00:30:36", "2 30 0 -0 30 36", "2h30m-0d30m36s"])
    expectNear(parseSky(text), [37.5, -0.51]);
  for (const text of ["37.5 0.51", "02:30:00 00:30:36", "2 30 0 0 30 36"])
    expectNear(parseSky(text), [37.5, 0.51]);
});

test.each([
  [() => parseAngle("1:61:00"), /up to 60/],
  [() => parseAngle("25:00:00", { style: "hours" }), /up to 24/],
  [() => parseSky("22,183"), /latitude/],
  [() => convertSky([0, 0], "icrs", "altaz"), /"altaz" is not one of/],
  [() => convertSky([0, 0], "icrs", { name: "fk5", equinox: "2000" }), /not an epoch/],
])("a mistake is refused (case %#)", (call, message) => {
  expect(call).toThrow(message);
});

test.each([
  [() => convertSky(CRAB, { name: "fk5", equinx: "J1975" }, "icrs"), "equinox"],
  [() => Wcs.tangentPlane({ center: CRAB, scale: 1e-4, size: [9, 9], rotaton: 30 }), "rotation"],
])("a misspelled key, which would give another position, is warned of (case %#)", async (call, meant) => {
  const messages = [];
  await withConfig({ onWarning: ({ message }) => messages.push(message) }, call);
  expect(messages).toEqual([expect.stringContaining(`did you mean "${meant}"`)]);
});

test("positions are read from a SkyCoord and from a frame", async () => {
  const node = (kind, fields) => tagObject(`tag:astropy.org:astropy/coordinates/${kind}-1.0.0`, fields);
  const [ra, dec] = [
    new Quantity(NDArray.from([1, 2]), "hourangle"),
    new Quantity(NDArray.from([5, -6]), "deg"),
  ];
  const many = await readSky(node("skycoord", { frame: "fk5", equinox: new Time("J1975.000"), ra, dec }));
  expect([many.frame, many.shape]).toEqual([{ name: "fk5", equinox: "J1975" }, [2]]);
  expectNear([...many.position[0], ...many.position[1]], [15, 30, 5, -6]);

  const components = { x: new Quantity(0, "km"), y: new Quantity(-1000, "m"), z: new Quantity(1, "km") };
  const one = await readSky(node("frames/galactic", { data: node("representation", { components }) }));
  expect(one.frame).toEqual({ name: "galactic" });
  expectNear(one.position, [270, 45]);
});
