/** The names of the colour maps. In each, lightness rises with the value. */
export const COLOR_MAPS = ["gray", "heat", "ocean", "cubehelix"] as const;

/** The colours that values are shown in. */
export type ColorMap = (typeof COLOR_MAPS)[number];

/** Red, green and blue, from 0 to 1. */
type Rgb = number[];

/** Heat and ocean are paths through the Oklch space, on which equal steps look equally large. */
const FORMULAS: Record<ColorMap, (level: number) => Rgb> = {
  gray: (level) => [level, level, level],
  heat: (level) => fromOklch(0.08 + 0.9 * level, 0.03 + 0.16 * Math.sin(Math.PI * level), 275 + 195 * level),
  ocean: (level) => fromOklch(0.25 + 0.68 * level, 0.1 + 0.08 * level * level, 295 - 190 * level),
  cubehelix,
};

/** Red, green and blue bytes for each of 256 levels, from low to high. */
export function colorTable(colorMap: ColorMap): Uint8ClampedArray {
  const colors = Array.from({ length: 256 }, (_, level) => FORMULAS[colorMap](level / 255));
  return Uint8ClampedArray.from(colors.flat(), (part) => 255 * part);
}

/** Dave Green's helix around the diagonal of the colour cube, with its usual parameters. */
function cubehelix(level: number): Rgb {
  const angle = 2 * Math.PI * (0.5 / 3 - 1.5 * level);
  const radius = (level * (1 - level)) / 2;
  const [x, y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  return [level - 0.14861 * x + 1.78277 * y, level - 0.29227 * x - 0.90649 * y, level + 1.97294 * x];
}

/** A colour that a screen cannot show loses chroma until it can, and keeps its lightness and hue. */
function fromOklch(lightness: number, chroma: number, degrees: number): Rgb {
  const hue = (degrees * Math.PI) / 180;
  const [a, b] = [chroma * Math.cos(hue), chroma * Math.sin(hue)];
  const long = (lightness + 0.39634 * a + 0.2158 * b) ** 3;
  const medium = (lightness - 0.10556 * a - 0.06385 * b) ** 3;
  const short = (lightness - 0.08948 * a - 1.29149 * b) ** 3;
  const linear = [
    4.07674 * long - 3.30771 * medium + 0.23097 * short,
    -1.26844 * long + 2.60976 * medium - 0.34132 * short,
    -0.0042 * long - 0.70342 * medium + 1.70762 * short,
  ];
  if (linear.some((part) => part < 0 || part > 1)) return fromOklch(lightness, chroma * 0.99, degrees);
  return linear.map((part) => (part <= 0.0031308 ? 12.92 * part : 1.055 * part ** (1 / 2.4) - 0.055));
}
