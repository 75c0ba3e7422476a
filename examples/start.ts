// What `npm start` runs: writes a file with a custom type and a compressed array, reads it back and
// prints its tree. `npm start -- FILE` prints the tree of that file instead.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { type Converter, dump, getConfig, isAsdfError, NDArray, open, Quantity } from "asdf-ts";

class Point {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

const pointConverter: Converter<Point, { x: number; y: number }> = {
  tags: ["asdf://example.org/shapes/tags/point-*"],
  types: [Point],
  toTree: ({ x, y }) => ({ x, y }),
  fromTree: ({ x, y }) => new Point(x, y),
};

getConfig().addExtension({
  extensionUri: "asdf://example.org/shapes/extensions/shapes-1.0.0",
  tags: ["asdf://example.org/shapes/tags/point-1.0.0"],
  converters: [pointConverter],
});

async function roundTrip(path: string): Promise<void> {
  const pixels = Float32Array.from({ length: 256 * 256 }, (_, index) => (index % 256) / 4);
  const tree = {
    target: new Point(12.5, -3),
    exposure: new Quantity(30, "s"),
    image: NDArray.from(pixels, [256, 256]),
  };
  await dump(tree, path, { compression: "zlib" });

  const file = await open(path);
  const [{ dataSize, usedSize, compression }] = await file.blocks();
  const { data } = await file.tree.image.read({ slice: [0, [0, 4]] });
  console.log(await file.info({ maxRows: 8, showTitles: false }));
  console.log(`\nThe image's ${dataSize} bytes are stored in ${usedSize} with ${compression}.`);
  console.log("Read back:", file.tree.target, "and the first pixels", [...data]);
  await file.close();
}

async function show(name: string): Promise<void> {
  // npm runs scripts in the project's folder, and says where the user was.
  const file = await open(/^https?:/.test(name) ? name : resolve(process.env.INIT_CWD ?? ".", name));
  console.log(await file.info());
  await file.close();
}

const folder = await mkdtemp(join(tmpdir(), "asdf-ts-"));
try {
  await (process.argv[2] ? show(process.argv[2]) : roundTrip(join(folder, "sample.asdf")));
} catch (error) {
  if (!isAsdfError(error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await rm(folder, { recursive: true });
}
