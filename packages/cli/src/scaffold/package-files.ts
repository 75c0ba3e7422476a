import type { Names } from "./names.ts";

/** What differs between the kinds of plugin. */
export interface Template {
  description: string;
  /** Sources, schemas and tests, by path. */
  files: Record<string, string>;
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

function json(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Every file of a new package, by path. `library` is the name of the package in its `vendor` folder. */
export function packageFiles(names: Names, template: Template, library: string): Record<string, string> {
  return {
    "package.json": json(packageManifest(names, template, library)),
    "tsconfig.json": json(TSCONFIG),
    ".gitignore": "node_modules/\n/dist/\n*.tgz\n",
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

function packageManifest(names: Names, { description, asdf }: Template, library: string): object {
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
    scripts: { build: "tsc", prepare: "tsc", test: "tsc && node --test test/plugin.test.js" },
    devDependencies: { [library]: "file:vendor", "@types/node": "^20.19.0", typescript: "~6.0.3" },
  };
}

function readme(
  names: Names,
  { description, guide, usage, manifestTags }: Template,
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

## Making it yours

| File | Holds |
| --- | --- |
${guide}${manifestTags === undefined ? "" : extensionRows}| \`test/plugin.test.js\` | The tests. |
| \`vendor\` | A copy of ${library}, for types and tests. The plugin imports none of it when it runs. |
${manifestTags === undefined ? "" : URI_ADVICE}`;
}
