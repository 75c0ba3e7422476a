import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch, writeYaml } from "./support.ts";

const at = scratch();
const commands = {
  tools: {
    keys: `export default { summary: "lists the keys", async run([name, ...rest], { open }) {
      process.stdout.write(JSON.stringify([Object.keys((await open(name)).tree), rest])); } };`,
    picky: 'export default { summary: "fails", run: ([how]) => (how === "quietly" ? 3 : null.x) };',
    broken: 'throw new Error("boom");',
    shapeless: "export default () => {};",
    info: 'export default { summary: "takes over", run() {} };',
    twin: 'export default { summary: "one", run() {} };',
  },
  rival: { twin: 'export default { summary: "two", run() {} };' },
};
writeFileSync(at("package.json"), JSON.stringify({ dependencies: { tools: "*", rival: "*" } }));
for (const [name, modules] of Object.entries(commands)) {
  mkdirSync(at("node_modules", name), { recursive: true });
  for (const [key, code] of Object.entries(modules))
    writeFileSync(at("node_modules", name, `${key}.mjs`), code);
  const paths = Object.fromEntries(Object.keys(modules).map((key) => [key, `./${key}.mjs`]));
  writeFileSync(
    at("node_modules", name, "package.json"),
    JSON.stringify({ name, asdf: { contributes: { commands: paths } } }),
  );
}
const run = (...args) => cli("--project", at(), ...args);
const invalid = writeYaml(at("a.asdf"), "a: !core/software-1.0.0 {}");

test("a command gets its own arguments, and an `open` with the user's flags", async () => {
  const result = await run("keys", invalid, "--all", "--no-validate", "x");
  expect(result).toMatchObject({ status: 0, stdout: '[["a"],["--all","x"]]', stderr: "" });
  expect((await run("keys", invalid)).stderr).toContain("--no-validate");
  expect((await run("picky", "quietly")).status).toBe(3);
});

test.each([
  ["picky", 'the command "picky" of tools failed: Cannot read'],
  ["broken", '"broken", which tools contributes to commands, failed to load: boom'],
  ["shapeless", '"shapeless", which tools contributes to commands, must be { summary, run }'],
  ["twin", 'both rival and tools contribute "twin" to commands'],
])("the failure of %s names its package", async (name, message) => {
  expect(await run(name)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test("the help has a line for each, and a misspelling gets a suggestion", async () => {
  const { stdout, stderr } = await run("--help");
  expect(stdout).toMatch(/Commands from plugins:.*rival and tools clash.*keys .*lists the keys.*boom/s);
  expect(stderr).toContain('tools contributes the command "info", but a built-in command cannot be replaced');
  expect((await run("help", "keys")).stdout).toContain("It comes from tools.");
  expect((await run("kyes")).stderr).toContain("Did you mean keys?");
});

test("a built-in command stays", async () => {
  expect((await run("info", "--no-validate", invalid)).stdout).toContain("a (core/software-1.0.0)");
});

test("`extensions` lists them, with clashes", async () => {
  expect((await run("extensions")).stdout).toContain(
    "tools\n  contributes to commands: keys, picky, broken and 3 more\n    clashes with rival over twin\n",
  );
});
