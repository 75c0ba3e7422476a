import { arrayPackage } from "./library.ts";
import type { Names } from "./names.ts";

/** What differs between the kinds of plugin. */
export interface Template {
  description: string;
  /** Sources, schemas and tests, by path. */
  files: Record<string, string>;
  /** A command that makes some of the sources. */
  beforeBuild?: string;
  /** Whether its sources name NDArray. */
  usesArrays?: boolean;
  /** The `asdf` field of its package.json, if it is not one plugin. */
  asdf?: object;
  /** The end of its extension's manifest, if it has an extension. */
  manifestTags?: string;
  /** For the README: rows of its table of files, and a program that uses the plugin. */
  guide: string;
  usage: string;
}

const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "NodeNext",
    types: ["node"],
    strict: true,
    declaration: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
};

const URI_ADVICE = `
Files record the plugin's URIs for good. Before you write any that matter, replace \`example.org\` everywhere with a domain
of your own. URIs are only names, and are never fetched.
`;

function bundleAdvice(names: Names): string {
  return `
A bundle or a browser finds no plugins by itself. There, \`import plugin from "${names.package}"\` and pass
\`{ extensions: plugin }\` to each call, or once to \`getConfig().set\`.
`;
}

function arrayAdvice(arrays: string): string {
  return `
## Arrays

A converter may write a typed array, and reads an NDArray, so \`import type\` is often enough. To make an NDArray or to
recognise one, import the class:

\`\`\`ts
import { NDArray } from "${arrays}";

export const matrix = (values: Float64Array): NDArray => NDArray.from(values, [values.length / 2, 2]);
export const isArray = (value: unknown): boolean => NDArray.is(value);
\`\`\`

Keep ${arrays} in \`peerDependencies\`, not \`dependencies\`, so that the plugin gets its user's copy. Two copies can still
meet, as when the plugin is linked, so use \`NDArray.is\` and not \`instanceof\`.
`;
}

function json(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Every file of a new package, by path. `library` is the name of the package in its `vendor` folder. */
export function packageFiles(names: Names, template: Template, library: string): Record<string, string> {
  return {
    "package.json": json(packageManifest(names, template, library)),
    "tsconfig.json": json(TSCONFIG),
    ".gitignore": "node_modules/\n/dist/\n*.generated.ts\n*.tgz\n",
    "README.md": readme(names, template, library),
    ...(template.manifestTags !== undefined && {
      [names.manifestPath]: `%YAML 1.1
---
id: ${names.manifestUri}
extension_uri: ${names.extensionUri}
title: ${template.description}
${template.manifestTags}...
`,
    }),
    ...template.files,
  };
}

function packageManifest(names: Names, template: Template, library: string): object {
  const { description, asdf, beforeBuild, usesArrays } = template;
  const build = beforeBuild ? `${beforeBuild} && tsc` : "tsc";
  const arrays = arrayPackage(library);
  return {
    name: names.package,
    version: "0.1.0",
    description,
    keywords: ["asdf", "asdf-ts-plugin"],
    type: "module",
    engines: { node: ">=20" },
    exports: { ".": "./dist/index.js", "./package.json": "./package.json" },
    files: ["dist", "resources"],
    asdf: asdf ?? { plugins: { [names.short]: "./dist/index.js" } },
    scripts: { build, prepare: build, test: `${build} && node --test test/plugin.test.js` },
    // Optional, or npm would fetch a copy for a project that has the library under its other name.
    ...(usesArrays && {
      peerDependencies: { [arrays]: ">=0.1.0" },
      peerDependenciesMeta: { [arrays]: { optional: true } },
    }),
    devDependencies: {
      ...(usesArrays && { [arrays]: "file:vendor/arrays" }),
      [library]: "file:vendor",
      "@types/node": "^20.19.0",
      typescript: "~6.0.3",
    },
  };
}

function readme(
  names: Names,
  { description, guide, usage, manifestTags, usesArrays }: Template,
  library: string,
): string {
  const tarball = `${names.package.replace("@", "").replace("/", "-")}-0.1.0.tgz`;
  const extensionRows = `| \`src/index.ts\` | The extension, which \`asdf.plugins\` in package.json points to. |
| \`${names.manifestPath}\` | Its description for other languages, such as Python. |
`;
  return `# ${names.package}

${description}, as a plugin for asdf-ts.

\`\`\`sh
npm install   # also builds
npm test
npm pack      # makes ${tarball}
\`\`\`

Install that tarball, or this folder, in a project that uses asdf-ts. It is found with no further set-up, and
\`npx asdf-ts extensions\` lists it.

\`\`\`js
${usage}\`\`\`
${manifestTags === undefined ? "" : bundleAdvice(names)}
## Making it yours

| File | Holds |
| --- | --- |
${guide}${manifestTags === undefined ? "" : extensionRows}| \`test/plugin.test.js\` | The tests. |
| \`vendor\` | A copy of ${library}, for types and tests. The plugin imports none of it when it runs. |
${manifestTags === undefined ? "" : URI_ADVICE}${usesArrays ? arrayAdvice(arrayPackage(library)) : ""}`;
}
