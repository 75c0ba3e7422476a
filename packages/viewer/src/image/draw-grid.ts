import type { GridLine } from "./sky-grid.ts";

/** Light green, which stands out from every colour map's dark end. */
export const GRID_COLOR = [140, 255, 170] as const;

/** The characters of labels, each as five rows of dots. */
const GLYPHS: Record<string, string> = {
  0: "111 101 101 101 111",
  1: "010 110 010 010 111",
  2: "111 001 111 100 111",
  3: "111 001 111 001 111",
  4: "101 101 111 001 001",
  5: "111 100 111 001 111",
  6: "111 100 111 101 111",
  7: "111 001 001 010 010",
  8: "111 101 111 101 111",
  9: "111 101 111 001 111",
  "+": "000 010 111 010 000",
  "-": "000 000 111 000 000",
  ".": "0 0 0 0 1",
  "°": "11 11 00 00 00",
  "′": "1 1 0 0 0",
  "″": "101 101 000 000 000",
  h: "100 100 110 101 101",
  m: "00000 00000 11110 10101 10101",
  s: "000 011 110 001 110",
};

/** A picture from `renderImage`, and how its pixels map to those of the image. */
export interface GridCanvas {
  rgba: Uint8ClampedArray;
  width: number;
  height: number;
  /** How many of the image's pixels, across and down, make one of the picture. By default 1. */
  binning?: number;
  origin?: "lower" | "upper";
}

/** Draws a grid's lines into a picture, with the labels that have room. */
export function drawGrid(canvas: GridCanvas, lines: readonly GridLine[]): void {
  const { rgba, width, height, binning = 1, origin = "lower" } = canvas;
  const place = (x: number, y: number): number[] => {
    const row = (y + 0.5) / binning;
    return [(x + 0.5) / binning, origin === "lower" ? height - row : row];
  };
  const paint = (pixel: number, color: readonly number[], opacity: number): void => {
    for (let part = 0; part < 3; part++)
      rgba[4 * pixel + part] += opacity * (color[part] - rgba[4 * pixel + part]);
  };
  const covered = new Set<number>();
  for (const { segments } of lines) {
    for (let at = 0; at < segments.length; at += 4) {
      const [[x0, y0], [x1, y1]] = [
        place(segments[at], segments[at + 1]),
        place(segments[at + 2], segments[at + 3]),
      ];
      const steps = Math.ceil(2 * Math.hypot(x1 - x0, y1 - y0)) || 1;
      for (let step = 0; step <= steps; step++) {
        const [x, y] = [
          Math.floor(x0 + ((x1 - x0) * step) / steps),
          Math.floor(y0 + ((y1 - y0) * step) / steps),
        ];
        if (x >= 0 && x < width && y >= 0 && y < height) covered.add(y * width + x);
      }
    }
  }
  for (const pixel of covered) paint(pixel, GRID_COLOR, 0.7);

  const zoom = 1 + Math.round(Math.max(width, height) / 700);
  const taken: number[][] = [];
  for (const { label, anchor } of lines) {
    const rows = textRows(label);
    const [across, down] = [rows[0].length * zoom, rows.length * zoom];
    const [x, y] = place(anchor.x, anchor.y).map(Math.round);
    const [left, top] = [x + 2, Math.min(Math.max(y - down - 1, 0), height - down)];
    const box = [left, top, left + across, top + down];
    const overlaps = (other: number[]): boolean =>
      box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3];
    if (top < 0 || box[2] > width || taken.some(overlaps)) continue;
    taken.push(box);
    for (let cell = 0; cell < across * down; cell++) {
      const [column, row] = [cell % across, Math.floor(cell / across)];
      const isInk = rows[Math.floor(row / zoom)][Math.floor(column / zoom)] === "1";
      paint((top + row) * width + left + column, isInk ? GRID_COLOR : [0, 0, 0], isInk ? 1 : 0.7);
    }
  }
}

/** A label's dots, with a margin of one. */
function textRows(label: string): string[] {
  const glyphs = Array.from(label, (character) => (GLYPHS[character] ?? GLYPHS["-"]).split(" "));
  const rows = [0, 1, 2, 3, 4].map((row) => `0${glyphs.map((glyph) => glyph[row]).join("0")}0`);
  const blank = "0".repeat(rows[0].length);
  return [blank, ...rows, blank];
}
