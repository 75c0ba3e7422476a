import { Column, findPositionColumns, findPositions, Table } from "asdf-ts";
import { expect, test } from "vitest";

const columnsOf = (...names) => names.map((text) => ({ name: text.split(":")[0], unit: text.split(":")[1] }));

test.each([
  [["id", "RA", "Dec"], ["10:00:00", `+22°00'01"`], [150, 22 + 1 / 3600], "icrs"],
  [["RA (h):h", "Dec (deg):deg"], ["10", "2"], [150, 2], "icrs"],
  [["ra_rad", "dec_rad"], [Math.PI, -Math.PI / 4], [180, -45], "icrs"],
  [["e_RA:mas", "_RAJ2000", "_DEJ2000"], ["150", "2"], [150, 2], "icrs"],
  [["RA_B1950", "DEC_B1950"], ["150", "2"], [150, 2], "fk4"],
  [["GLON", "GLAT"], ["10:30:00", "2"], [10.5, 2], "galactic"],
  [["X_IMAGE:pixel", "Y_IMAGE:pixel"], ["10", "2"], [9, 1], undefined],
])("the columns %j", (names, cells, expected, frame) => {
  const found = findPositionColumns(columnsOf(...names));
  expect([found.columns, found.frame?.name]).toEqual([[names.length - 2, names.length - 1], frame]);
  for (const axis of [0, 1]) expect(found.read(cells[axis], axis)).toBeCloseTo(expected[axis], 10);
});

test("ra and dec are equatorial whatever the image's frame, and lengths are no positions", () => {
  const frameOf = (frame, ...names) => findPositionColumns(columnsOf(...names), { frame })?.frame.name;
  expect([
    frameOf("galactic", "ra", "dec"),
    frameOf("fk4", "ra", "dec"),
    frameOf("galactic", "lon", "lat"),
  ]).toEqual(["icrs", "fk4", "galactic"]);
  expect([frameOf("icrs", "l:m", "b:m"), frameOf("icrs", "x:pc", "y:pc")]).toEqual([undefined, undefined]);
  expect(() => findPositionColumns(columnsOf("ra:h", "dec")).read("150", 0)).toThrow("within one turn");
  expect(() => frameOf("icrs", "ra:Jy", "dec")).toThrow("no unit of angle");
});

test("a table's positions are read with their units, and bad cells are NaN", async () => {
  const table = new Table([new Column("ra", [10, null, 1], { unit: "h" }), new Column("dec", [2, 2, 91])]);
  const { position } = await findPositions(table).read();
  expect(position.map((values) => [...values])).toEqual([
    [150, Number.NaN, 15],
    [2, 2, Number.NaN],
  ]);
});
