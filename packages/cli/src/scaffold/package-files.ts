import { arrayPackage } from "./library.ts";
import type { Names } from "./names.ts";

/** What differs between the kinds of plugin. */
export interface Template {
  description: string;
  /** Sources, schemas and tests, by path. */
  files: Record<string, string>;
  /** Whether its sources name NDArray. */
  usesArrays?: boolean;
  /** The `asdf` field of its package.json, if it is not one plugin. */
  asdf?: object;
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

const BUNDLE_ADVICE = `
For a bundle or a page, add \`asdf.vite()\` from \`asdf-ts/bundler\` to the bundler's plugins, or its \`.rollup()\`,
\`.esbuild()\` or \`.webpack()\`.
`;

const HOST_ADVICE = `
## Arrays and quantities

Users install either \`asdf-ts\` or its separate packages, so an import of one name would fail for the others. Import only
types, and take classes from the host, which has the user's own:

\`\`\`ts
const NDArray = await host.classFor<typeof asdf.NDArray>("core/ndarray");
const Quantity = await host.classFor<typeof asdf.Quantity>("unit/quantity");
\`\`\`

Among the separate packages, those need @asdf-ts/ext-ndarray and @asdf-ts/ext-units. If one is missing, the error says so.

## Python

\`npx asdf-ts export-schemas . -o python --python\` writes the schemas as a Python package. After \`pip install ./python\`,
Python's asdf reads and validates the same files.
`;

function json(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Every file of a new package, by path. `library` is the name of the package in its `vendor` folder. */
export function packageFiles(names: Names, template: Template, library: string): Record<string, string> {
  return {
    "package.json": json(packageManifest(names, template, library)),
    "tsconfig.json": json(TSCONFIG),
    ".gitignore": "node_modules/\n/dist/\n/vendor/\n*.tgz\n",
    "README.md": readme(names, template, library),
    ...template.files,
  };
}

function packageManifest(names: Names, template: Template, library: string): object {
  const { description, asdf, usesArrays } = template;
  const arrays = arrayPackage(library);
  return {
    name: names.package,
    version: "0.1.0",
    description,
    keywords: ["asdf", "asdf-ts-plugin"],
    type: "module",
    engines: { node: ">=20" },
    exports: { ".": "./dist/index.js", "./package.json": "./package.json" },
    files: ["dist"],
    asdf: asdf ?? { plugins: { [names.short]: "./dist/index.js" } },
    scripts: { build: "tsc", prepare: "tsc", test: "tsc && node --test test/plugin.test.js" },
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
  { description, guide, usage, asdf, usesArrays }: Template,
  library: string,
): string {
  const tarball = `${names.package.replace("@", "").replace("/", "-")}-0.1.0.tgz`;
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
${asdf ? "" : BUNDLE_ADVICE}
## Making it yours

| File | Holds |
| --- | --- |
${guide}| \`test/plugin.test.js\` | The tests. |
| \`vendor\` | A copy of ${library}, for types and tests. The plugin imports none of it when it runs. |

Git ignores \`vendor\`. In a fresh clone, fill it from any installation with \`asdf-ts create-plugin . --vendor\`.
${asdf ? "" : URI_ADVICE}${usesArrays ? HOST_ADVICE : ""}`;
}
