// Our side of the rows for world coordinates and cutouts; see python/sky.py.
import { rmSync } from "node:fs";
import { Cutter, findWcs, open, openFits, type Wcs } from "asdf-ts";
import type { Arguments, Run } from "./tasks.ts";

const SIDE = 4088;
const QUIET = { onWarning: (): void => {} };

async function wcsOf(input: string): Promise<Wcs> {
  const file = await (input.endsWith(".fits") ? openFits : open)(input, QUIET);
  return (await findWcs(file).finally(() => file.close())) as Wcs;
}

function pixels(count: number, margin = 20): Float64Array[] {
  return [37, 1009].map((step) =>
    new Float64Array(count).map((_, i) => margin + 0.25 + ((i * step) % (SIDE - 2 * margin))),
  );
}

/** Some of the results, rounded to where the two sides agree. */
function sampled(columns: Float64Array[], scale: number): number[][] {
  const length = Math.ceil(columns[0].length / 997);
  return columns.map((column) => Array.from({ length }, (_, i) => Math.round(column[i * 997] * scale)));
}

export const SKY_TASKS: Record<string, (given: Arguments & { back?: boolean }) => Promise<Run>> = {
  async sky_points({ input, back }) {
    const wcs = await wcsOf(input);
    const given = back ? wcs.pixelToWorld(pixels(1e6)) : pixels(1e6);
    return async () => ({
      value: back ? sampled(wcs.worldToPixel(given), 100) : sampled(wcs.pixelToWorld(given), 1e6),
    });
  },

  async sky_one_by_one({ input, count }) {
    const wcs = await wcsOf(input);
    const [x, y] = pixels(count);
    return async () => {
      const [ra, dec] = [new Float64Array(count), new Float64Array(count)];
      for (let i = 0; i < count; i++) [ra[i], dec[i]] = wcs.pixelToWorld([x[i], y[i]]);
      return { value: sampled([ra, dec], 1e6) };
    };
  },

  // Eight at a time, as the command does. Both sides write new files, and remove them once the clock has stopped.
  async cutouts({ input, count }) {
    const [ra, dec] = (await wcsOf(input)).pixelToWorld(pixels(count, 100));
    return async () => {
      const cutter = await Cutter.open(input, QUIET);
      const corners: unknown[] = [];
      const queue = ra.keys();
      const lane = async (): Promise<void> => {
        for (const index of queue) {
          const part = await cutter.cut({ at: [ra[index], dec[index]], size: [61, 41] });
          // Python does not wait for the disk either.
          await part.writeTo(`ours-${index}-${input}`, { ...QUIET, sync: false });
          corners[index] = await part.image.get(0, 0);
        }
      };
      await Promise.all(Array.from({ length: 8 }, lane));
      await cutter.close();
      const remove = async (): Promise<void> => {
        for (const index of ra.keys()) rmSync(`ours-${index}-${input}`);
      };
      return { value: corners, close: remove };
    };
  },
};
