import { openAny } from "asdf-ts";
import { expect, test } from "vitest";
import { openTextTable, readTable } from "../src/index.ts";

const bytes = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);
const STARS = [
  { name: "a", ra: 150.5, dec: -2.25 },
  { name: "b", ra: 151.5, dec: 2.75 },
];
const ECSV = `# %ECSV 1.0
# ---
# datatype:
# - {name: name, datatype: string}
# - {name: ra, unit: rad, datatype: float64, description: Along}
# - {name: dec, unit: rad, datatype: float32}
# meta: !!omap
# - {survey: deep}
name ra dec
a 150.5 -2.25
"b" 151.5 2.75
`;

test.each([
  ["commas", "name,ra,dec\na,150.5,-2.25\nb,151.5,2.75"],
  ["spaces after commas", 'name, ra, dec\r\n "a", 150.5,\t-2.25\r\nb, 151.5, 2.75\r\n\r\n,,\r\n'],
  ["bare returns and a mark of byte order", "\ufeffname,ra,dec\ra,150.5,-2.25\rb,151.5,2.75\r"],
  ["UTF-16", Buffer.from("\ufeffname\tra\tdec\r\na\t150.5\t-2.25\r\nb\t151.5\t2.75\r\n", "utf16le")],
  ["semicolons and decimal commas", "name;ra;dec\na;150,5;-2,25\nb;151,5;2,75\n"],
  ["spaces and names in a comment", "# made today\n# name  ra  dec\n  a  150.5  -2.25\n  b  151.5   2.75\n"],
  ["titles", "Spring run 2027,,\nObserver,Kim,\n,,\nname,ra,dec\na,150.5,-2.25\nb,151.5,2.75\n"],
  ["a title of as many words", "My three stars\n\nname ra dec\na 150.5 -2.25\nb 151.5 2.75\n"],
  ["bars", "name | ra | dec\n---|---|---\na | 150.5 | -2.25\nb | 151.5 | 2.75\n"],
])("reads %s", async (_, text) => {
  expect(await (await readTable(bytes(text))).toRows()).toEqual(STARS);
});

test.each([
  ["ECSV", ECSV, "rad"],
  ["a row of units", "name,ra,dec\n,h,deg\na,150.5,-2.25\nb,151.5,2.75\n", "h"],
  [
    "VizieR",
    "#\n#Title: x\n\nname\tra\tdec\n \tdeg\tdeg\n---\t---\t---\na\t150.5\t-2.25\nb\t151.5\t+2.75\n",
    "deg",
  ],
  [
    "IPAC",
    "\\k = 'v'\n|name|    ra|   dec|\n|char|double|double|\n|    |   deg|   deg|\n    a  150.5  -2.25\n    b  151.5   2.75\n",
    "deg",
  ],
])("reads the units of %s", async (_, text, unit) => {
  const table = await readTable(bytes(text));
  expect([await table.toRows(), table.column("ra").unit]).toEqual([STARS, unit]);
});

test("openAny knows ECSV by its content, with its datatypes and metadata", async () => {
  const { tree, format } = await openAny(bytes(ECSV));
  const { table } = tree;
  expect([format, table.meta, table.column("dec").data.datatype]).toEqual([
    "ECSV",
    { survey: "deep" },
    "float32",
  ]);
});

test("Source Extractor's columns may have several values", async () => {
  const text =
    "#   1 NUMBER  Running number\n#   2 FLUX_APER  Flux  [count]\n#   4 X_IMAGE  Along x  [pixel]\n  1 2.5 3.5 40.5\n";
  const table = await readTable(bytes(text));
  expect(await table.toRows()).toEqual([{ NUMBER: 1, FLUX_APER: 2.5, FLUX_APER_1: 3.5, X_IMAGE: 40.5 }]);
  expect(table.column("X_IMAGE").unit).toBe("pixel");
});

test("a quote inside a cell is text, and a quoted cell may hold anything", async () => {
  const text = `id,dec,note\n007,+22°00'01",5" disc\n008,n/a,"x, ""y""\nz"\n009,+1°,8" disc\n`;
  expect(await (await readTable(bytes(text))).toRows()).toEqual([
    { id: "007", dec: `+22°00'01"`, note: '5" disc' },
    { id: "008", dec: "n/a", note: 'x, "y"\nz' },
    { id: "009", dec: "+1°", note: '8" disc' },
  ]);
});

test("missing numbers are masked, and large integers keep their digits", async () => {
  const table = await readTable(bytes("id,flux\n4295806720123456789,n/a\n2,1.5\n3,\n"));
  expect(await table.toRows()).toEqual([
    { id: 4295806720123456789n, flux: null },
    { id: 2n, flux: 1.5 },
    { id: 3n, flux: null },
  ]);
});

test("six numbers between spaces are one position", async () => {
  const { batches, names } = await openTextTable(bytes("10 00 00.0 +02 00 00\n10 00 01.5 -02 30 00\n"));
  const cells = [];
  for await (const rows of batches) cells.push(...rows.map((row) => row.cells));
  expect([names, cells[1]]).toEqual(["none", ["10 00 01.5", "-02 30 00"]]);
});

test("a bad row is named by its line, and can be left out", async () => {
  const text = bytes('name,ra,dec\na,150.5,-2.25\nM 31, core,1,2\n"open,1,2\nb,151.5,2.75\n');
  await expect(readTable(text, { name: "s.csv" })).rejects.toThrow("s.csv, line 3: the row has 4 cells");
  const lines = [];
  const table = await readTable(text, { skipBadRows: true, onWarning: ({ line }) => lines.push(line) });
  expect([await table.toRows(), lines]).toEqual([STARS, [3, 4]]);
});
