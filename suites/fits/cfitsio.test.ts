import { join } from "node:path";
import { openFits } from "@asdf-ts/ext-fits";
import { expect, test } from "vitest";
import { runScript, sha256, temporaryFolder } from "./support.ts";

const folder = temporaryFolder();
const hashes = await runScript("compress_with_cfitsio.py", folder);

test.each(Object.entries(hashes))("CFITSIO's %s gives CFITSIO's pixels", async (name, hash) => {
  const [, hdu] = (await openFits(join(folder, `${name}.fits`), { lazyLoad: false })).hdus;
  expect([hdu.kind, sha256(await hdu.data.bytes())]).toEqual(["compressed", hash]);
});
