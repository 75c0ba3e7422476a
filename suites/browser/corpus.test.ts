import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Session } from "../../packages/viewer/src/worker/session.ts";
import { corpus } from "../support/environment.ts";

const { signal } = new AbortController();
const style = { stretch: "linear", colorMap: "gray", limits: 99 };
const MAX_NODES = 400;

const names = readdirSync(corpus, { recursive: true })
  .filter((name) => /\.expected\.json/.test(name) && !/^standard.1\.[1-5]/.test(name))
  .map((name) => name.replace(/\.expected\.json.*/, ""));

const fileAt = (path) => new File([readFileSync(path)], basename(path));

async function expectFilled(session, id, view) {
  const part = { id, index: view.axes?.map((length) => length - 1) };
  if (view.kind === "image") {
    const [x, y] = [view.width, view.height].map((length) => [0, length, 1]);
    const { rgba } = await session.tile({ ...part, layer: "overview", x, y, style }, signal);
    expect(rgba.length).toBe(4 * view.width * view.height);
  } else if (view.kind === "plot") {
    const { lows } = await session.envelope({ ...part, span: [0, view.length], bins: 1 }, signal);
    expect(lows.length).toBe(1);
  } else if (view.kind === "columns") {
    const request = { id, x: "", y: view.columns.at(-1).name, row: view.rowCount - 1, bins: 10 };
    expect((await session.points(request, signal)).xs.length).toBeLessThanOrEqual(20);
  } else if (view.kind === "table" && !view.axes.includes(0)) {
    const [rows, columns] = [view.rowCount, view.columnCount].map((count) => [
      Math.max(0, count - 20),
      count,
    ]);
    const page = await session.page({ ...part, title: view.title, rows, columns }, signal);
    expect(page.rows.length).toBe(rows[1] - rows[0]);
    const cells = page.rows.flat().filter((cell) => cell === null || typeof cell === "string");
    expect(cells.length).toBe(page.rows.length * page.columns.length);
    expect(String(cells)).not.toContain("[object ");
  }
}

// The worker's code, without a browser around it.
test.each(names)("every view of the nodes near the root of %s can be filled", async (name) => {
  const path = join(corpus, name);
  const parts = readdirSync(dirname(path)).filter((other) => /\d{4}\.asdf$/.test(other));
  const session = new Session(() => {});
  const siblings = parts.map((part) => fileAt(join(dirname(path), part)));
  const { root } = await session.open({ file: fileAt(path), siblings });
  const queue = [root];
  for (const { id } of queue) {
    const { views } = await session.details({ id });
    expect(views.length).toBeGreaterThan(0);
    for (const view of views) await expectFilled(session, id, view);
    queue.push(...session.children({ id }).slice(0, Math.min(40, MAX_NODES - queue.length)));
  }
});
