import type { Job } from "./contestants.ts";

/** One comparison. */
export interface Row {
  name: string;
  ours: Job;
  other: Job;
  /** What `other` is, if not Python. */
  against?: string;
  /** The least that the other's time over ours may be. */
  speedup?: number;
  /** The most that our time over the other's may be. */
  cost?: number;
  /** The most that our file's size over the other's may be. */
  size?: number;
  /** The bound on our peak memory: that for an array of so many megabytes, or that for the input's tree. */
  memory?: number | "tree";
  /** Whether the event loop must keep turning. */
  responsive?: boolean;
  /** Whether the two sides are given different inputs, so that their results differ. */
  unequal?: boolean;
}

type Given = Record<string, unknown>;

const TREES = { dkist: "DKIST-like tree", arrays: "10,000 small arrays", metadata: "5 MB of metadata" };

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
function both(task: string, given: Given, onlyOurs: Given = {}): Pick<Row, "ours" | "other"> {
  const output = (name: string): Given =>
    task === "write_tree" || task === "edit_key" ? { output: name } : {};
  return {
    ours: node(task, { ...given, ...onlyOurs, ...output("ours.asdf") }),
    other: { runner: "python", task, given: { ...given, ...output("other.asdf") } },
  };
}

function treeRows(): Row[] {
  const trees = Object.entries(TREES).map(([file, name]) => ({ name, given: { input: `${file}.asdf` } }));
  return [
    ...trees.map(
      ({ name, given }): Row => ({
        name: `Open: ${name}`,
        ...both("open_tree", given),
        speedup: 20,
        memory: "tree",
      }),
    ),
    ...trees.slice(0, 2).map(({ name, given }) => ({ name: `Load: ${name}`, ...both("load_tree", given) })),
    ...trees.map(({ name, given }) => ({
      name: `Write: ${name}`,
      ...both("write_tree", given),
      speedup: 10,
    })),
  ];
}

/** Extra certificates slow every start of Node, which flatters the ratio, so they get a row of their own. */
function startRows(): Row[] {
  const given = { input: "tiny.asdf" };
  const scripts = (ours: string, other: string, certificates?: string): Pick<Row, "ours" | "other"> => ({
    ours: { runner: "process", script: ours, certificates, given },
    other: { runner: "process", script: other, certificates, given },
  });
  const certificates = process.env.NODE_EXTRA_CA_CERTS;
  const tiny = (name: string, certificates?: string): Row => ({
    name,
    ...scripts("open.js", "bare.js", certificates),
    against: "bare node",
    cost: 2,
  });
  return [
    tiny("Start: open a tiny file"),
    ...(certificates ? [tiny("Start: the same, with NODE_EXTRA_CA_CERTS", certificates)] : []),
    {
      name: "Start: with 50 lazy plugins",
      ...scripts("crowded/open.js", "open.js"),
      against: "without",
      cost: 1.2,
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

/** Our side reads a copy of the image in chunks of 128 by 128. */
function chunkedRows(): Row[] {
  const given = { input: "detector.asdf" };
  const againstZarr = (compression: string): Row[] => {
    const [name, input] = [`Chunked ${compression}, 4088 x 4088`, { ...given, compression }];
    const speedup = compression === "zlib" ? 1 : undefined;
    return [
      { name: `${name}: read into`, ...both("read_chunked", { ...input, into: true }), speedup },
      { name: `${name}: read fresh`, ...both("read_chunked", input), speedup: speedup && 0.9 },
      { name: `${name}: write`, ...both("write_chunked", input) },
    ].map((row) => ({ ...row, against: "zarr" }));
  };
  return [
    { name: "Chunked zlib: 100 x 100 window, against one block", ...both("read_window", given), speedup: 30 },
    ...againstZarr("zlib"),
    ...againstZarr("blsc"),
  ];
}

function fitsRows(): Row[] {
  const image = { input: "image.fits" };
  return [
    { name: "FITS: 64 MB image, into", ...both("fits_image", image, { into: true }), speedup: 1 },
    { name: "FITS: 64 MB image, into on both sides", ...both("fits_image", { ...image, into: true }) },
    { name: "FITS: 64 MB image, fresh", ...both("fits_image", image), memory: 64 },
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
      speedup: 1.5,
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

function tenfold(shape: keyof typeof SHAPES, task: string): Omit<Row, "name"> {
  const count = SHAPES[shape];
  return {
    ours: node(task, { shape, count: 10 * count }),
    other: node(task, { shape, count }),
    against: `${count.toLocaleString("en")} items`,
    unequal: true,
  };
}

function scalingRows(): Row[] {
  const shapes = Object.keys(SHAPES) as (keyof typeof SHAPES)[];
  return [
    ...shapes.flatMap((shape) =>
      ["read", "write"].map((verb) => ({
        name: `Tenfold ${shape}: ${verb}`,
        ...tenfold(shape, `${verb}_shape`),
        cost: 12,
      })),
    ),
    { name: "Tenfold keys in one map: JSON.parse", ...tenfold("keys in one map", "parse_json") },
  ];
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
