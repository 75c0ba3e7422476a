import type { Job } from "./contestants.ts";

/** Two jobs to compare. */
export interface Pair {
  ours: Job;
  other: Job;
  /** Whether their results differ, since they are given different inputs or print in different ways. */
  unequal?: boolean;
}

/** One comparison. */
export interface Row extends Pair {
  name: string;
  /** Whether the target is for the first call in a new process, and not for a warm one. */
  first?: boolean;
  /** What `other` is, if not Python. */
  against?: string;
  /** The least that the other's time over ours may be. */
  speedup?: number;
  /** The most that our time over the other's may be. */
  cost?: number;
  /** The same two inputs as JSON. A cost that is no worse than theirs passes too. */
  yardstick?: Pair;
  /** The most that our file's size over the other's may be. */
  size?: number;
  /** The bound on our peak memory: that for an array of so many megabytes, or that for the input's tree. */
  memory?: number | "tree";
  /** Or that bound outright, in megabytes. */
  peak?: number;
  /** Whether the event loop must keep turning. */
  responsive?: boolean;
}

type Given = Record<string, unknown>;

const WRITERS = ["write_tree", "write_new", "edit_key"];

/** How many items the smaller file of each shape has. */
const SHAPES = {
  "keys in one map": 20_000,
  arrays: 2_000,
  aliases: 10_000,
  "unknown tags": 10_000,
  "one long line": 50_000,
};

function node(task: string, given: Given): Job {
  return { runner: "node", task, given };
}

/** The same task on both sides. `onlyOurs` holds the arguments that Python has no use for. */
function both(task: string, given: Given, onlyOurs: Given = {}): Pair {
  const output = (name: string): Given => (WRITERS.includes(task) ? { output: name } : {});
  return {
    ours: node(task, { ...given, ...onlyOurs, ...output("ours.asdf") }),
    other: { runner: "python", task, given: { ...given, ...output("other.asdf") } },
  };
}

function treeRows(): Row[] {
  const opening = (input: string): Pair & Partial<Row> => ({
    ...both("open_tree", { input }),
    memory: "tree",
  });
  const writing = (tree: string, count: number): Pair => both("write_new", { tree, count });
  const blocks = (count: number): Job => node("write_and_open", { tree: "arrays", count });
  return [
    { name: "Open 3,000 arrays of 8 numbers", ...opening("arrays-3000.asdf"), speedup: 15 },
    { name: "Open 8,000 rows of metadata", ...opening("rows-8000.asdf"), speedup: 30 },
    { name: "Open a DKIST-like tree", ...opening("dkist.asdf"), speedup: 10 },
    { name: "Open 5 MB of nested metadata", ...opening("metadata.asdf"), speedup: 20 },
    { name: "Load 3,000 arrays of 8 numbers", ...both("load_tree", { input: "arrays-3000.asdf" }) },
    { name: "Write 3,000 arrays of 8 numbers", ...writing("arrays", 3000), speedup: 12 },
    { name: "Write 8,000 rows of metadata", ...writing("rows", 8000), speedup: 20 },
    { name: "Write a DKIST-like tree", ...both("write_tree", { input: "dkist.asdf" }) },
    {
      name: "Write and open 200,000 small blocks",
      ours: blocks(200_000),
      other: blocks(20_000),
      against: "20,000",
      unequal: true,
      cost: 12,
      peak: 391,
    },
  ].map((row) => ({ ...row, first: true }));
}

function startRows(): Row[] {
  const script = (name: string): Job => ({
    runner: "process",
    command: [name],
    given: { input: "tiny.asdf" },
  });
  const info = (name: string): Job => ({
    runner: "process",
    command: [name, "info"],
    given: { input: "roman.asdf" },
  });
  return [
    {
      name: "Whole process: open a tiny file",
      ours: script("open.js"),
      other: script("bare.js"),
      against: "bare node",
      speedup: 0.7,
    },
    {
      name: "Whole process: with 50 lazy plugins",
      ours: script("crowded/open.js"),
      other: script("open.js"),
      against: "without",
      cost: 1.2,
    },
    {
      name: "Whole process: info on a Roman-like file",
      ours: info("node_modules/asdf-ts/dist/main.js"),
      other: info("asdftool.py"),
      unequal: true,
      speedup: 5,
    },
  ];
}

function codecRows(label: string, megabytes: number, targets: { write: number; read: number }): Row[] {
  const name = `${label}, ${megabytes} MB`;
  const raw = { input: `image-${megabytes}-raw.asdf`, compression: label };
  const packed = { input: `image-${megabytes}-${label}.asdf` };
  const size = label === "zlib" ? 1.02 : undefined;
  return [
    { name: `${name}: write`, ...both("write_tree", raw), speedup: targets.write, size },
    {
      name: `${name}: read into`,
      ...both("read_image", packed, { into: true, megabytes }),
      speedup: targets.read,
    },
    { name: `${name}: read fresh`, ...both("read_image", packed), memory: megabytes },
  ].map((row) => ({ ...row, responsive: true }));
}

function largeRows(): Row[] {
  const given = { input: "image-256-raw.asdf" };
  const againstBare = (into: boolean): Omit<Row, "name"> => ({
    ours: node("read_image", { ...given, into, megabytes: 256 }),
    other: node("bare_read", { ...given, into, megabytes: 256 }),
    against: "fs.read",
    speedup: 0.9,
    memory: 256,
  });
  return [
    { name: "Raw, 256 MB: read fresh", ...againstBare(false) },
    { name: "Raw, 256 MB: read into", ...againstBare(true) },
    { name: "Raw, 256 MB: read fresh, against numpy", ...both("read_image", given) },
    { name: "Raw, 256 MB: write, no sync", ...both("write_tree", given, { sync: false }), speedup: 1 },
    { name: "Raw, 256 MB: write and sync", ...both("write_tree", given) },
    {
      name: "Change one key beside 256 MB of zlib",
      ...both("edit_key", { input: "frames.asdf" }),
      speedup: 20,
    },
  ];
}

/** Our side reads a copy of the image in square chunks. */
function chunkedRows(): Row[] {
  const given = { input: "detector.asdf" };
  const againstZarr = (compression: string, side: number, targets: (number | undefined)[]): Row[] => {
    const [name, input] = [
      `Chunked ${compression}, 64 MB in chunks of ${side}`,
      { ...given, compression, side },
    ];
    return [
      { name: `${name}: read into`, ...both("read_chunked", { ...input, into: true }), speedup: targets[0] },
      { name: `${name}: read fresh`, ...both("read_chunked", input), speedup: targets[1] },
      { name: `${name}: write`, ...both("write_chunked", input), speedup: targets[2] },
    ].map((row) => ({ ...row, against: "zarr" }));
  };
  return [
    { name: "Chunked zlib: 100 x 100 window, against one block", ...both("read_window", given), speedup: 30 },
    ...againstZarr("zlib", 128, [1, 0.9]),
    ...againstZarr("blsc", 128, []),
    ...againstZarr("blsc", 512, [0.8, undefined, 0.7]),
  ];
}

function fitsRows(): Row[] {
  const image = { input: "image.fits" };
  return [
    { name: "FITS: 64 MB image, into", ...both("fits_image", image, { into: true }), speedup: 1 },
    { name: "FITS: 64 MB image, into on both sides", ...both("fits_image", { ...image, into: true }) },
    { name: "FITS: 64 MB image, fresh", ...both("fits_image", image), memory: 64 },
    {
      name: "FITS: 64 MB image, fresh, against fs.read",
      ours: node("fits_image", image),
      other: node("bare_read", { ...image, megabytes: 64 }),
      against: "fs.read",
      unequal: true,
      first: true,
      speedup: 0.9,
    },
    { name: "FITS: column of a million rows", ...both("fits_column", { input: "table.fits" }), speedup: 1 },
    { name: "FITS: 1,000 headers", ...both("fits_headers", { input: "headers.fits" }), speedup: 5 },
  ];
}

function skyRows(): Row[] {
  const inputs = { "Roman-like GWCS": "sky.asdf", "TAN-SIP": "sky.fits" };
  const million = Object.entries(inputs).flatMap(([name, input]) =>
    [false, true].map((back) => ({
      name: `Sky, ${name}: a million points ${back ? "back" : "forward"}`,
      ...both("sky", { task: "sky_points", input, back }),
      speedup: input.endsWith(".fits") ? 1.5 : 2.5,
      memory: 32,
    })),
  );
  return [
    ...million,
    {
      name: "Sky, Roman-like GWCS: 1,000 points one by one",
      ...both("sky", { task: "sky_one_by_one", input: "sky.asdf", count: 1000 }),
      speedup: 200,
    },
    {
      name: "Sky: 100 cutouts, written as FITS",
      ...both("sky", { task: "cutouts", input: "sky.fits", count: 100 }),
      speedup: 5,
    },
  ];
}

function scalingRows(): Row[] {
  return Object.entries(SHAPES).flatMap(([shape, count]) =>
    ["read", "write"].map((verb) => {
      const tenfold = (json: boolean): Pair => ({
        ours: node(`${verb}_shape`, { shape, json, count: 10 * count }),
        other: node(`${verb}_shape`, { shape, json, count }),
        unequal: true,
      });
      return {
        name: `Tenfold ${shape}: ${verb}`,
        ...tenfold(false),
        yardstick: tenfold(true),
        against: `${count.toLocaleString("en")} items`,
        first: true,
        cost: 12,
      };
    }),
  );
}

export const ROWS: Row[] = [
  ...treeRows(),
  ...startRows(),
  ...codecRows("zlib", 64, { write: 2.5, read: 1 }),
  ...codecRows("lz4", 64, { write: 1, read: 1 }),
  ...codecRows("bzp2", 16, { write: 0.8, read: 0.8 }),
  ...largeRows(),
  ...chunkedRows(),
  ...fitsRows(),
  ...skyRows(),
  ...scalingRows(),
];

/** The rows of docs/performance.md: those that a user would choose by, the lost ones among them. */
export const PUBLISHED = [
  "Open 3,000 arrays of 8 numbers",
  "Open 8,000 rows of metadata",
  "Open a DKIST-like tree",
  "Write 3,000 arrays of 8 numbers",
  "Write 8,000 rows of metadata",
  "Whole process: open a tiny file",
  "Whole process: info on a Roman-like file",
  "zlib, 64 MB: write",
  "zlib, 64 MB: read fresh",
  "Raw, 256 MB: read fresh, against numpy",
  "Change one key beside 256 MB of zlib",
  "Chunked zlib: 100 x 100 window, against one block",
  "Chunked blsc, 64 MB in chunks of 512: read into",
  "Chunked blsc, 64 MB in chunks of 512: write",
  "FITS: 64 MB image, into",
  "FITS: column of a million rows",
  "Sky, Roman-like GWCS: a million points forward",
  "Sky, Roman-like GWCS: a million points back",
  "Sky, TAN-SIP: a million points back",
  "Sky: 100 cutouts, written as FITS",
];
