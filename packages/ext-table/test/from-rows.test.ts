import { dumps, loads, NDArray, Quantity, RaggedArray, Table, Time } from "asdf-ts";
import { expect, test } from "vitest";

test("rows hold times and quantities, which take the scale and the unit of the first", async () => {
  const table = Table.fromRows([
    { start: new Time("2027-01-01T00:00:00"), length: new Quantity(100, "s") },
    { start: new Time(61407, { format: "mjd", scale: "tai" }), length: new Quantity(2, "min") },
    {},
  ]);
  const rows = [
    { start: "2027-01-01T00:00:00.000000", length: 100 },
    { start: "2027-01-01T23:59:23.000000", length: 120 },
    { start: null, length: null },
  ];
  expect([await table.toRows(), String(table.column("length").unit)]).toEqual([rows, "s"]);
  const { start } = (await (await loads(await dumps({ table }, { onWarning() {} }))).table.toRows())[1];
  expect(start).toMatch(/^2027-01-01T23:59:23\.0+$/);
});

test.each([[new Quantity(1, "m")], [2], [new Time("2027-01-01")]])(
  "a cell that does not suit its column names it: %s",
  (cell) => {
    expect(() => Table.fromRows([{ length: new Quantity(1, "s") }, { length: cell }])).toThrow(
      "the column length",
    );
  },
);

test("variable-length text is exported as strings", async () => {
  const names = ["Vega", "Deneb"];
  const datatype = ["ascii", 1];
  const readRows = async (start, stop) =>
    names.slice(start, stop).map((name) => NDArray.from([...name], undefined, { datatype }));
  const table = new Table({ name: new RaggedArray({ length: 2, datatype, readRows }) });
  expect([...(await table.toArrow()).getChild("name")]).toEqual(names);
});
