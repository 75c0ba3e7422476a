import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium, settled } from "../browser/chromium.ts";
import { python, repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";

const examples = join(repository, "examples");

const PROGRAMS = {
  "document-schema/demo.js": /^Valid, with filter g\n.*at image: .*at filter: .*"green"/s,
  "quick-converter.js": /field: .*rectangle-1\.0\.0.*The area is 20\n$/s,
  "custom-validator.js": /^\[3, 4\] is valid\n.*at dither: its norm is 10, and at most 5/s,
  "block-converter.js": /^renamed\.log, 22 bytes, zlib: Clear skies all night\.\n$/,
  "injected-services.js": /^The target is Sirius\n.*at target: the catalogue has no HIP 32349\n$/,
};

const PACKAGES = {
  "converter-package": /^Read back 2\/3\n.*at ratio\.denominator: /s,
  "manifest-package": /^From 656 nm in steps of 0\.25: \[ 1, 4\.5, 2 \]\n$/,
  "command-package": /^gain\nfilter\n$/,
  "lab-plugin": /^A temperature ramp of T4: 300 K\nDO_NOT_USE and SATURATED\n$/,
  "transform-package": /^2 gives 54, and 250 comes from 4\n$/,
  "compressor-package": /^gzip stores 40000 bytes in \d{1,3}\nThe last count is 99\n$/,
};

const project = emptyProject();

beforeAll(async () => {
  const folders = Object.keys(PACKAGES).map((name) => join(examples, name));
  await run("npm", ["install", "--install-links", (await packs()).root, ...folders], project);
  cpSync(examples, join(project, "examples"), { recursive: true });
});

function runDemo(name) {
  // Outside its package, so that only the installed copy can be discovered.
  copyFileSync(join(examples, name, "demo.js"), join(project, `${name}.js`));
  return run("node", [`${name}.js`], project);
}

test.each(Object.entries(PROGRAMS))("%s runs", async (name, output) => {
  expect(await run("node", [join("examples", name)], project)).toMatch(output);
});

test.each(Object.entries(PACKAGES))("%s is discovered once installed", async (name, output) => {
  expect(await runDemo(name)).toMatch(output);
});

test("the packages pass the contract checks", async () => {
  const program = `
    import { gzip } from "asdf-example-gzip";
    import fractions, { Fraction } from "asdf-example-fractions";
    import spectra, { Spectrum } from "asdf-example-spectra";
    import { NDArray } from "asdf-ts";
    import { checkCompressor, checkConverter, checkSchemaExamples } from "asdf-ts/testing";
    await checkCompressor(gzip);
    await checkConverter(fractions, [new Fraction(-1, 2)]);
    await checkConverter(spectra, [new Spectrum(1, 2, NDArray.from(Float32Array.of(3)))]);
    console.log(await checkSchemaExamples("asdf://example.org/fractions/schemas/fraction-1.0.0"));`;
  expect(await run("node", ["--input-type=module", "-e", program], project)).toBe("1\n");
});

test("the converter, manifest and compressor examples run in the viewer", async () => {
  const program = `import { Fraction } from "asdf-example-fractions"; import { Spectrum } from "asdf-example-spectra";
    import { dump } from "asdf-ts";
    const tree = { line: Int16Array.of(5, 6, 7, 8), ratio: new Fraction(2, 3), light: new Spectrum(1, 2, Float64Array.of(3)) };
    await dump(tree, "viewed.asdf", { compression: "gzip" });`;
  await run("node", ["--input-type=module", "-e", program], project);
  const server = spawn(join(project, "node_modules/.bin/asdf-ts"), ["view", "--no-open", "viewed.asdf"], {
    cwd: project,
  });
  onTestFinished(() => void server.kill());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(/http\S+/.exec((await once(server.stdout, "data"))[0])[0]);
  await settled(page);
  await page.getByRole("tab", { name: "Values" }).click();
  await page
    .getByRole("gridcell", { name: "8", exact: true })
    .or(page.getByRole("cell", { name: "8", exact: true }))
    .waitFor();
  expect(await page.locator(".problems li").allTextContents()).toEqual([]);
});

test("Python validates and reads the manifest example's file, and both refuse an invalid one", async () => {
  await runDemo("manifest-package");
  const [valid, invalid] = ["spectrum.asdf", "invalid.asdf"].map((name) => join(project, name));
  const read = (file) => python("-Werror::UserWarning", join(examples, "manifest-package/read.py"), file);
  expect(await read(valid)).toBe("From 656 nm in steps of 0.25: [1.0, 4.5, 2.0]\n");

  writeFileSync(invalid, readFileSync(valid, "latin1").replace("step: 0.25", "step: -0.5"), "latin1");
  await expect(read(invalid)).rejects.toThrow(/ValidationError: -0\.5 is less than/);
  await expect(run("npx", ["asdf-ts", "validate", invalid], project)).rejects.toThrow("spectrum.step");
});
