import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gatherPlugins } from "../src/view/plugins.ts";
import { pluginProject } from "./plugin-project.ts";
import { scratch } from "./support.ts";

const at = scratch();

test("plugins are served with what they import, and those that need Node are named", async () => {
  const { list, assets, refusals } = await gatherPlugins({
    project: pluginProject(at("project")),
    onWarning() {},
  });
  expect(refusals).toEqual([
    'the plugin "native" of native-codec cannot run in a browser: index.js imports node:zlib, which only Node has',
  ]);
  const { plugins, resources } = JSON.parse(String(assets.get(list).bytes));
  expect(plugins.map(({ name }) => name)).toEqual([
    'the plugin "flip" of flip-codec',
    'the plugin "late" of late-codec',
  ]);
  expect(Object.keys(resources)).toEqual(["asdf://example.org/schemas/label-1.0.0"]);
  expect([...assets.keys()].map((path) => path.split("/").at(-1)).join(" ")).not.toMatch(/secret|for-node/);
});

test("a project without plugins has nothing served", async () => {
  mkdirSync(at("plain"));
  writeFileSync(at("plain/package.json"), "{}");
  expect(await gatherPlugins({ project: at("plain") })).toBeUndefined();
});
