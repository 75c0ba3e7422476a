// Node's own Windows rules for paths and URLs, over a file system that is a table of links.
import { describe, expect, test, vi } from "vitest";
import { parseLocation } from "../../src/bytes/urls.ts";
import { Confinement, resolveReference } from "../../src/io/confinement.ts";
import { realPath, toPath, toUrl } from "../../src/platform/node/paths.ts";
import { temporaryName } from "../../src/platform/node/temporary-file.ts";

vi.mock("node:path", async (original) => (await original()).win32);
vi.mock("node:url", async (original) => {
  const url = await original();
  return {
    ...url,
    fileURLToPath: (location) => url.fileURLToPath(location, { windows: true }),
    pathToFileURL: (path) => url.pathToFileURL(path, { windows: true }),
  };
});
vi.mock("node:fs", async (original) => {
  const { win32 } = await vi.importActual("node:path");
  // The real path has the letter case on disk, and follows the junction C:\Data\out.
  const native = (path) => {
    if (/missing\.asdf$/.test(path)) throw Object.assign(new Error("no file"), { code: "ENOENT" });
    return win32
      .resolve(path)
      .replace(/^c:\\data\b/i, "C:\\Data")
      .replace(/^C:\\Data\\out\b/, "D:\\secret");
  };
  return { ...(await original()), realpathSync: { native }, existsSync: () => true };
});

const PATHS = [
  ["C:\\Data\\a.asdf", "file:///C:/Data/a.asdf"],
  ["C:\\Data\\50% #1.asdf", "file:///C:/Data/50%25%20%231.asdf"],
  ["\\\\server\\share\\a.asdf", "file://server/share/a.asdf"],
];

test.each(["C:\\a.asdf", "c:/a.asdf", "C://a.asdf", "C:a.asdf", "\\\\server\\share\\a", "\\\\?\\C:\\a"])(
  "%s is a path, not a URL",
  (path) => expect(parseLocation(path)).toBe(path),
);

test.each(PATHS)("%s has a URL that leads back to it", (path, href) => {
  expect(toUrl(path).href).toBe(href);
  expect(toPath(new URL(href))).toBe(path);
});

test("either slash parts folders, and a file to be made is found in its real folder", () => {
  expect(toUrl("C:/Data\\sub\\..\\a.asdf").href).toBe("file:///C:/Data/a.asdf");
  expect(realPath("c:/data\\out/missing.asdf")).toBe("D:\\secret\\missing.asdf");
});

test("a temporary name does not end in a dot or a space, which Windows would drop", () => {
  expect(temporaryName("a. ")).toMatch(/^\.a\. \.\w+\.tmp$/);
});

describe.each(["C:\\Data\\a.asdf", "c:/data/a.asdf"])("a file at %s", (path) => {
  const admit = (reference) => {
    const top = toUrl(path);
    return toPath(new Confinement(top).admit(resolveReference(reference, top, path), top, path));
  };

  test.each([
    ["a0000.asdf", "C:\\Data\\a0000.asdf"],
    ["parts\\b.asdf", "C:\\Data\\parts\\b.asdf"],
    ["file:///C:/Data/b.asdf", "C:\\Data\\b.asdf"],
    ["C:\\Data\\b.asdf", "C:\\Data\\b.asdf"],
  ])("may name %s", (reference, expected) => expect(admit(reference)).toBe(expected));

  test("may not hide a backslash in a name", () =>
    expect(() => admit("..%5Cb.asdf")).toThrow(/no local file/));

  test.each([
    "..\\b.asdf",
    "\\b.asdf",
    "D:\\b.asdf",
    "D:b.asdf",
    "D|/b.asdf",
    "C:\\Database\\b.asdf",
    "\\\\server\\share\\b.asdf",
    "out\\b.asdf",
  ])("may not name %s", (reference) =>
    expect(() => admit(reference)).toThrow(expect.objectContaining({ code: "outside-file" })),
  );
});
