import type { Names } from "./names.ts";
import type { Template } from "./package-files.ts";

/** A package that adds a command to `asdf-ts`. It has no extension, so opening a file imports none of it. */
export function commandTemplate(names: Names, library: string): Template {
  return {
    description: "A command that lists the keys of an ASDF file",
    asdf: { contributes: { commands: { [names.short]: "./dist/index.js" } } },
    files: { "src/index.ts": command(library), "test/plugin.test.js": tests(names, library) },
    guide: "| `src/index.ts` | The command, which `asdf.contributes` in package.json points to. |\n",
    usage: `import { execSync } from "node:child_process";
import { dump } from "${library}";

await dump({ gain: 2.5 }, "camera.asdf");
execSync("npx asdf-ts ${names.short} camera.asdf", { stdio: "inherit" });
`,
  };
}

function command(library: string): string {
  return `import type { AsdfFile } from "${library}";

export default {
  summary: "print the top-level keys of each file",
  usage: "FILE...",

  /** This \`open\` has the user's plugins and flags. A number that is returned is the exit status. */
  async run(args: string[], { open }: { open(name: string): Promise<AsdfFile> }): Promise<void> {
    if (args.length === 0) throw new Error("name a file");
    for (const name of args) {
      const { tree } = await open(name);
      console.log(Object.keys(tree).join(" "));
    }
  },
};
`;
}

function tests({ short }: Names, library: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { dumps, findContribution, open } from "${library}";
import command from "../dist/index.js";

test("the command prints the keys", async ({ mock }) => {
  const log = mock.method(console, "log", () => {});
  await command.run(["camera.asdf"], { open: async () => open(await dumps({ gain: 2.5 })) });
  assert.deepEqual(log.mock.calls[0].arguments, ["asdf_library history gain"]);
});

test("the command is discovered", async () => {
  assert.equal(await (await findContribution("commands", "${short}")).load(), command);
});
`;
}
