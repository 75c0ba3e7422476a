import { dumps, FitsFile, NDArray, open, openFits, Quantity, Table, Time } from "asdf-ts";

/** What the suite calls. It is all the app's own code, since the policy does not bind what a driver injects. */
globalThis.app = {
  async write(options) {
    const tree = {
      image: NDArray.from(
        Float32Array.from({ length: 60_000 }, (_, at) => at % 1001),
        [200, 300],
      ),
      speed: new Quantity(3, "km / s"),
      start: new Time("2020-01-02T03:04:05.000"),
      table: new Table({ id: [1, 2], name: ["a", "b"] }),
    };
    return [...(await dumps(tree, options))];
  },

  async read(kind, content) {
    const sources = {
      bytes: () => Uint8Array.from(content),
      blob: () => new Blob([Uint8Array.from(content)]),
      stream: () => new Blob([Uint8Array.from(content)]).stream(),
      url: () => content,
    };
    const file = await open(sources[kind](), { validateChecksums: true });
    const { image, speed, start, table } = file.tree;
    const found = {
      compression: await image.getCompression(),
      corner: await image.slice([199, [298, 300]]).toList(),
      speed: speed.to("m / s").value,
      start: start.toDate().toISOString(),
      names: await table.column("name").data.toList(),
    };
    await file.close();
    return found;
  },

  refusal: (text) =>
    open(new Blob([text])).catch(({ code, problems }) => ({
      code,
      paths: problems?.map(({ path }) => path),
    })),

  async fits() {
    const bytes = await new FitsFile([{ data: Int16Array.of(1, -2, 3) }]).toBytes();
    return (await openFits(new Blob([bytes]))).hdus[0].data.toList();
  },
};

try {
  app.evalIsAllowed = new Function("return true")();
} catch {
  app.evalIsAllowed = false;
}
