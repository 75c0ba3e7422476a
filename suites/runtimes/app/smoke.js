import runs from "asdf-runs";
import shapes, { Point, Track } from "asdf-shapes";

/** The one program that every runtime runs. `asdf` is the library as that runtime imports it. */
export async function smoke(asdf, base) {
  const { dumps, FitsFile, findWcs, load, NDArray, open, openFits, Quantity, Table, Time, Wcs } = asdf;
  const options = { extensions: [shapes, runs], validateChecksums: true, onWarning() {} };
  const values = Float32Array.from({ length: 60_000 }, (_, at) => at % 1001);
  const image = () => NDArray.from(values, [200, 300]);
  const found = { codecs: {} };

  for (const compression of [null, "zlib", "bzp2", "lz4", "zstd", "blsc", "xrun"]) {
    const bytes = await dumps({ image: image() }, { extensions: runs, compression, gzip: !compression });
    const { data } = await (await load(new Blob([bytes]), options)).image.read();
    found.codecs[compression] = data.length === values.length && data.every((one, at) => one === values[at]);
  }

  const { node } = await Wcs.tangentPlane({ center: [150, 2], scale: 0.001, size: [301, 201] });
  const tree = {
    data: image().setChunks([64, 64]),
    meta: { wcs: node },
    speed: new Quantity(3, "km / s"),
    start: new Time("2020-01-02T03:04:05.000"),
    table: new Table({ name: ["a", "b"] }),
    track: new Track(new Point(1, 2), Float64Array.of(0.5)),
  };
  const file = await open(new Response(await dumps(tree, { extensions: shapes })), options);
  const { data, speed, start, table, track } = file.tree;
  found.tree = [
    await data.get(199, 299),
    (await findWcs(file)).pixelToWorld([150, 100]).map((angle) => angle.toFixed(9)),
    speed.to("m / s").value,
    start.toDate().toISOString(),
    await table.column("name").data.toList(),
    track instanceof Track && track.start instanceof Point && (await track.steps.toList()),
  ];
  await file.close();
  found.refusal = await dumps({ point: new Point("one", 2) }, { extensions: shapes }).catch(
    ({ code }) => code,
  );

  const tiled = await new FitsFile([{ data: Int16Array.of(1, -2, 3) }]).toBytes({ tiles: true });
  found.fits = await (await openFits(tiled)).hdu(1).data.toList();

  found.remote = [];
  for (const source of [`${base}/remote.asdf`, await fetch(`${base}/remote.asdf`)]) {
    const remote = await open(source);
    found.remote.push(await remote.tree.data.get(99_999));
    await remote.close();
  }
  return found;
}
