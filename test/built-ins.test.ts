import { getConfig } from "@asdf-ts/core";
import { plugins } from "@asdf-ts/plugins";
import { afterEach, expect, test } from "vitest";

afterEach(() => getConfig().reset());

test.each(Object.entries(plugins))(
  "the plugin %s is well-formed, and declares itself built in",
  (_name, plugin) => {
    getConfig().addExtension(plugin);
    expect(new Set([plugin].flat().map(({ precedence }) => precedence))).toEqual(new Set(["builtin"]));
  },
);
