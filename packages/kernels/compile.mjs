// Compiles assembly/NAME.ts into src/NAME-code.ts: `npm run compile`. A unit test fails if that is out of date.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";

export const MODULES = ["bytes", "points"];

/** The text of the module that holds one compiled file. */
export async function compile(name) {
  let binary;
  const flags =
    "--enable simd --runtime stub --importMemory --noExportMemory -O3 --noAssert --outFile out.wasm";
  const { error, stderr } = await asc.main(
    [`assembly/${name}.ts`, "--baseDir", import.meta.dirname, ...flags.split(" ")],
    {
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  const header = `// Compiled from assembly/${name}.ts by \`npm run compile\`.`;
  return `${header}\nexport const CODE: string =\n  "${Buffer.from(binary).toString("base64")}";\n`;
}

if (process.argv[1] === import.meta.filename) {
  for (const name of MODULES)
    writeFileSync(join(import.meta.dirname, `src/${name}-code.ts`), await compile(name));
}
