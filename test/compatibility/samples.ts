// What each release writes, with `npx tsx --conditions=asdf-ts-source test/compatibility/write.ts`.
// Add to them freely, but change nothing that an older folder holds.
import {
  AsdfFile,
  binary,
  Column,
  Complex,
  defineExtension,
  defineTag,
  ExternalArrayReference,
  FitsContainer,
  FitsFile,
  float,
  NDArray,
  Quantity,
  Table,
  Time,
  TimeDelta,
  tagObject,
  Unit,
  Wcs,
} from "asdf-ts";

const ramp = () =>
  NDArray.from(
    Int16Array.from({ length: 12 }, (_, index) => index * 100 - 300),
    [3, 4],
  );
const catalog = () =>
  new Table({ name: ["a", "bc"], flux: new Column("flux", Float32Array.of(1.5, 2), { unit: "Jy" }) });

function everything() {
  const shared = { gain: float(2) };
  const datatype = [
    { name: "id", datatype: "int32" },
    { name: "code", datatype: ["ascii", 2] },
  ];
  return {
    scalars: [
      null,
      true,
      "y",
      "星\n",
      1e-7,
      2n ** 60n,
      2n ** 70n,
      new Complex(1, -2),
      new Date(1e12),
      binary(Uint8Array.of(1, 2)),
    ],
    keys: new Map([[1, new Set(["a"])]]),
    shared: [shared, shared],
    unknown: tagObject("asdf://example.org/tags/unknown-1.0.0", { size: 3 }),
    plain: ramp(),
    compressed: ["zlib", "bzp2", "lz4", "zstd"].map((label) => ramp().setCompression(label)),
    inline: ramp().setStorage("inline"),
    external: ramp().setStorage("external"),
    streamed: ramp().setStorage("streamed"),
    masked: NDArray.from([1.5, null]),
    records: NDArray.from([[1, "ab"]], [1], { datatype }),
    frame: new ExternalArrayReference("frame.fits", 1, "float32", [2, 2]),
    measures: [
      new Unit("km/s"),
      new Quantity(3, "DN"),
      new Time("2016-12-31T23:59:60.5"),
      new TimeDelta(1.5, { format: "jd" }),
    ],
    table: catalog(),
    hdus: new FitsFile([{ data: ramp(), header: { OBJECT: "M 31" } }]),
  };
}

function embedded() {
  const data = ramp();
  return new AsdfFile(
    { data },
    { container: new FitsContainer([{}, { name: "SCI", data }, { name: "CAT", data: catalog() }]) },
  );
}

function chunked() {
  const inChunks = (label) => ramp().setChunks([2, 3]).setCompression(label);
  return new AsdfFile({
    chunked: [null, "zlib", "bzp2", "lz4", "zstd", "blsc"].map(inChunks),
    sparse: NDArray.from(Uint8Array.of(7, 7, 1, 2, 7), [5], { chunks: [2], fillValue: 7 }),
    blosc: ["lz4", "zlib", "zstd"].map((cname, shuffle) =>
      NDArray.from(new Int32Array(300).map((_, index) => index % 9)).setCompression("blsc", {
        cname,
        shuffle,
      }),
    ),
  });
}

class Well {
  constructor(volume, trace) {
    Object.assign(this, { volume, trace });
  }
}

const well = defineTag({
  name: "well",
  type: Well,
  versions: { "1.0.0": { fields: { volume: Quantity.field(), trace: NDArray.field({ ndim: 2 }) } } },
  toTree: (value) => ({ ...value }),
  fromTree: ({ volume, trace }) => new Well(volume, trace),
});

/** The URIs that a declaration makes are part of the format. */
export const extensions = defineExtension({
  base: "asdf://example.org/wells",
  version: "1.0.0",
  tags: [well],
});

const plane = await Wcs.tangentPlane({ center: [150, 2], scale: 1e-4, rotation: 30, size: [40, 30] });

/** Each file's name, and what it holds. */
export const samples = {
  "standard-1.6.0.asdf": () => new AsdfFile(everything()),
  "standard-1.5.0.asdf": () => new AsdfFile(everything(), { version: "1.5.0" }),
  "standard-1.0.0.asdf.gz": () => new AsdfFile({ data: ramp(), table: catalog() }, { version: "1.0.0" }),
  "embedded.fits": embedded,
  "exploded.asdf": () =>
    new AsdfFile({
      parts: [null, "zlib"].map((label) => ramp().setStorage("external").setCompression(label)),
    }),
  "chunked.asdf": chunked,
  "wcs.asdf": () => new AsdfFile({ plane: plane.node, shifted: plane.shift([3, 4], { size: [4, 3] }).node }),
  "tiles.fits.fz": embedded,
  "declared.asdf": () => new AsdfFile({ well: new Well(new Quantity(2, "cm**3"), ramp()) }, { extensions }),
};
