import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  AsdfFile,
  dump,
  ExtensionProxy,
  FitsContainer,
  getExtensionManager,
  load,
  loads,
  NDArray,
  open,
} from "asdf-ts";
import { afterAll, describe, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "asdf-rewrite-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each([false, true])("data outside the file comes along (raw: %s)", (raw) => {
  const data = NDArray.from(Uint16Array.of(1, 65535));

  test("from external blocks, to another folder or to bytes", async () => {
    const [from, to] = ["from", "to"].map((name) => join(folder, `${name}-${raw}`));
    for (const one of [from, to]) mkdirSync(one);
    await dump({ data }, join(from, "a.asdf"), { storage: "external" });
    const file = await open(join(from, "a.asdf"), { raw });
    await file.writeTo(join(to, "b.asdf"));
    const bytes = await file.toBytes();
    await file.close();
    rmSync(from, { recursive: true });
    const moved = (await load(join(to, "b.asdf"))).data;
    expect([moved.storage, await moved.toList()]).toEqual(["external", [1, 65535]]);
    expect(await (await loads(bytes)).data.toList()).toEqual([1, 65535]);
  });

  test("from a FITS container that is left behind", async () => {
    const container = new FitsContainer([{}, { name: "SCI", data }]);
    const file = await open(await new AsdfFile({ data }, { container }).toBytes(), { raw });
    expect(await (await loads(await file.toBytes({ container: null }))).data.toList()).toEqual([1, 65535]);
  });
});

test("our own extensions, which loading does not check, are well-formed and claim no plain data", async () => {
  for (const { delegate, converters } of (await getExtensionManager()).extensions) {
    expect(() => new ExtensionProxy({ ...delegate, package: undefined })).not.toThrow();
    expect(converters.filter((converter) => converter.canConvert({}) || converter.canConvert([]))).toEqual(
      [],
    );
  }
});
