import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { listPlugins } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, released as names, packs, run } from "../support/packs.ts";

const suites = join(repository, "suites");
const manifestOf = (folder) => JSON.parse(readFileSync(join(repository, folder, "package.json")));
const root = manifestOf(".");

describe.each(Object.entries(await packs()))("the tarball of %s", (_name, tarball) => {
  test("passes publint", async () => {
    expect(await run("npx", ["publint", "run", tarball, "--strict"], suites)).not.toMatch(/Errors|Warnings/);
  });

  // `require` of an ES module works in every Node that we support.
  test("has types that resolve, also for CommonJS", async () => {
    expect(
      await run(
        "npx",
        ["attw", tarball, "--ignore-rules", "cjs-resolves-to-esm", "--no-definitely-typed"],
        suites,
      ),
    ).toContain("node16 (from ESM)");
  });
});

test("the all-in-one package repeats each third-party dependency", () => {
  for (const field of ["dependencies", "optionalDependencies"]) {
    const wanted = names.flatMap((name) => Object.entries(manifestOf(`packages/${name}`)[field] ?? {}));
    expect(root[field] ?? {}).toEqual(
      Object.fromEntries(wanted.filter(([name]) => !name.startsWith("@asdf-ts/"))),
    );
  }
});

test("every package, and every extension that names its own, has one version", async () => {
  const owners = (await listPlugins())
    .flatMap((plugin) => [plugin, ...plugin.extensions])
    .map((one) => one.package);
  const versions = [...owners, ...names.map((name) => manifestOf(`packages/${name}`))].map(
    ({ version }) => version,
  );
  expect(new Set(versions)).toEqual(new Set([root.version]));
});

const entryPoints = names.flatMap((name) =>
  Object.entries(manifestOf(`packages/${name}`).exports)
    .filter(([, { types }]) => types)
    .map(([subpath, { types }]) => [
      `${name}${subpath.slice(1).replace("/", "-")}`,
      join(repository, "packages", name),
      types,
    ]),
);

test.each(entryPoints)("the API of %s is as api/ reports it", async (name, projectFolder, types) => {
  const reportFolder = emptyProject();
  const configObject = {
    projectFolder,
    mainEntryPointFilePath: join(projectFolder, types),
    newlineKind: "lf",
    compiler: {
      overrideTsconfig: {
        compilerOptions: { module: "nodenext", lib: ["esnext", "dom"], skipLibCheck: true },
        files: [types],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder,
      reportTempFolder: reportFolder,
      // A type in a public signature is a part of the API, even if it has no export of its own.
      includeForgottenExports: true,
    },
  };
  const config = ExtractorConfig.prepare({
    configObject,
    packageJsonFullPath: join(projectFolder, "package.json"),
  });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
  await expect(readFileSync(join(reportFolder, `${name}.api.md`), "utf8")).toMatchFileSnapshot(
    join(repository, "api", `${name}.api.md`),
  );
});
