// Puts the figures of one run in docs/performance.md, and draws its chart.
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import type { Result } from "./measure.ts";
import { figure, mainCells, speeds } from "./report.ts";
import type { Row } from "./rows.ts";

const PAGE = new URL("../docs/performance.md", import.meta.url);
const CHART = new URL("../docs/images/performance.svg", import.meta.url);

/** The chart's layout, in pixels. Its axis is logarithmic, and bars start at equal speed. */
const [WIDTH, TOP, ROW, EQUAL, DECADE] = [800, 44, 24, 480, 115];
const COLORS = { first: "#0b62a4", warm: "#e69f00" };

const xOf = (speed: number): number => Math.round(EQUAL + DECADE * Math.log10(speed));

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

function bar(speed: number, y: number, fill: string): string {
  const [from, to] = [EQUAL, xOf(speed)].sort((a, b) => a - b);
  const rectangle = `<rect x="${from}" y="${y}" width="${to - from || 1}" height="9" fill="${fill}"/>`;
  return rectangle + text(to + 4, y + 8, `${figure(speed)}×`, 'font-size="9"');
}

function chart(results: [Row, Result][]): string {
  const height = TOP + ROW * results.length;
  const grid = [0.1, 1, 10, 100].map(
    (speed) =>
      `<path d="M${xOf(speed)} ${TOP - 4}V${height}" stroke="${speed === 1 ? "#555" : "#ddd"}"/>` +
      text(xOf(speed), TOP - 8, `${speed}×`, 'text-anchor="middle"'),
  );
  const rows = results.map(([row, result], index) => {
    const { first, warm } = speeds(row, result);
    const y = TOP + ROW * index;
    const label = text(8, y + 14, row.name + (row.against ? ` (${row.against})` : ""));
    const warmBar = row.ours.runner === "process" ? "" : bar(warm, y + 10, COLORS.warm);
    return label + bar(first, y, COLORS.first) + warmBar;
  });
  const title = "Speed against Python, or what the row names";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    `<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>`,
    text(8, 18, title, 'font-weight="bold"'),
    text(EQUAL, 18, "■ first call", `fill="${COLORS.first}"`),
    text(EQUAL + 90, 18, "■ warm", `fill="${COLORS.warm}"`),
    ...grid,
    ...rows,
    "</svg>\n",
  ].join("\n");
}

export function publish(results: [Row, Result][], machine: string): void {
  const table = [
    ["Work", "First call", "Warm", "Python, warm", "Speed, first", "Speed, warm"],
    Array(6).fill("---"),
    ...results.map(([row, result]) => mainCells(row, result)),
  ].map((cells) => `| ${cells.join(" | ")} |`);
  const figures = `<!-- bench -->\n${table.join("\n")}\n\n${machine}.\n<!-- /bench -->`;
  writeFileSync(PAGE, readFileSync(PAGE, "utf8").replace(/<!-- bench -->.*<!-- \/bench -->/s, figures));
  // The linter wants the table's columns aligned.
  execSync("npx biome format --write performance.md", { cwd: new URL(".", PAGE) });
  writeFileSync(CHART, chart(results));
}
