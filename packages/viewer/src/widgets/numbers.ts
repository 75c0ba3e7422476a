export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function grouped(count: number): string {
  return count.toLocaleString("en");
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : nouns}`;
}

export function sizeText(bytes: number): string {
  const power = clamp(Math.floor(Math.log10(bytes) / 3), 0, 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}

/** Where a value lies, from 0 at `low` to 1 at `high`. Halving keeps the widest range finite. */
export function fractionOf(value: number, low: number, high: number): number {
  return low === high ? 0.5 : (value / 2 - low / 2) / (high / 2 - low / 2);
}

/** A number with just enough digits to show a difference of `resolution`. */
export function rounded(value: number, resolution: number): string {
  if (value === 0) return "0";
  const exponentOf = (number: number): number => Math.floor(Math.log10(Math.abs(number)) + 1e-9);
  const digits = resolution > 0 ? clamp(exponentOf(value) - exponentOf(resolution) + 1, 1, 17) : 7;
  const short = Number(value.toPrecision(digits));
  return Math.abs(short) < 1e-4 || (Math.abs(short) >= 1e7 && digits < 5)
    ? short.toExponential()
    : String(short);
}

/** About `count` round values from `low` to `high`, at least `minStep` apart, each with its label. */
export function ticks(
  low: number,
  high: number,
  count: number,
  minStep = 0,
): [value: number, label: string][] {
  const rough = Math.max(minStep, high / count - low / count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  if (!(step > 0 && Number.isSafeInteger(first))) return [[low, rounded(low, 0)]];
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => [
    (first + index) * step,
    rounded((first + index) * step, step),
  ]);
}
