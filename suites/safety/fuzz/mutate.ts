import type { Random } from "../random.ts";
import type { Sample } from "./samples.ts";

/** Files are handled as Latin-1 text: one character for each byte. A mutation that does not apply gives undefined. */
type Mutation = (file: string, random: Random) => string | undefined;

const NUMBERS =
  `0 1 -1 2 3 7 64 65 255 999 65536 1000000 2147483647 2147483648 4294967296 1000000000000 -2147483649
  9007199254740993 9223372036854775807 18446744073709551616 1.5 -0.0 1.0E+308`.split(/\s+/);

const WORDS =
  `null true .nan .inf '' '*' __proto__ constructor toString valueOf then length << $ref '#/a' '#' data source
  shape datatype mask offset strides byteorder name value value2 unit format scale location meta columns colnames header
  words sign big little int8 uint64 float16 float64 complex64 bool8 ascii ucs4 mjd iso yday unix tai 2000-01-01 km
  m**1e9 fits:0 fits:SCI,1 %zz //[ other.asdf *a`.split(/\s+/);

const TAGS =
  `!core/ndarray-1.1.0 !core/ndarray-1.0.0 !core/complex-1.0.0 !core/integer-1.1.0 !core/software-1.0.0
  !core/externalarray-1.0.0 !core/constant-1.0.0 !core/asdf-1.1.0 !core/column-1.0.0 !core/table-1.0.0 !time/time-1.4.0
  !table/table-1.2.0 !unit/unit-1.0.0 !unit/defunit-1.0.0 !unit/quantity-1.3.0 !fits/fits-1.0.0 !unknown-1.0.0
  !!binary !!set !!omap !!pairs !!int !!float !!timestamp !!str &a`.split(/\s+/);

const NODES = [
  ...[
    "[]",
    "{}",
    "[[]]",
    "[null]",
    "[0, 0]",
    "[1, [2]]",
    "[ascii, 0]",
    "[{}]",
    "{1: 2}",
    "&z [*z]",
    "&y {a: *y}",
  ],
  ...["{toString: 1}", "[{toString: 1}]", "{length: 5}", "{__proto__: {polluted: 1}}", "{$ref: '#/a'}"],
  ...["!!set {a}", "!!binary AQID", "!core/ndarray-1.1.0 [1]", "!core/ndarray-1.1.0 [a]", "!x y"],
];

const FITS_VALUES =
  `T F '' 'A' '0A' '1PJ' '1QD(9)' '2PE' '0X' '9999999999J' 'I0' 'E99.99' 'M' '(2,2)' '(0)' '(9,0)' 'IMAGE'
  'TABLE' 'BINTABLE' 'RICE_1' 'GZIP_1' 'NO_DITHER' 'ASDF' '__proto__' 8 16 64 -32 -64 (1,2) 1E999`.split(
    /\s+/,
  );

const FITS_KEYS =
  `NAXIS NAXIS1 NAXIS2 NAXIS3 PCOUNT GCOUNT THEAP TDIM1 TDIM2 TNULL1 TZERO1 TSCAL2 TFORM1 TTYPE2 TUNIT1 BZERO
  BSCALE BLANK ZTILE1 ZNAXIS3 ZBLANK ZVAL1 GROUPS ZIMAGE CONTINUE HIERARCH CHECKSUM END`.split(/\s+/);

const splice = (file: string, at: number, length: number, text: string): string =>
  file.slice(0, at) + text + file.slice(at + length);

/** Replaces one match of a pattern, chosen at random, in the YAML. */
function inYaml(
  pattern: RegExp,
  replace: (match: string, random: Random, all: string[]) => string,
): Mutation {
  return (file, random) => {
    const start = file.indexOf("\n--- ") + 1;
    const matches = [...file.slice(start, file.indexOf("\n...", start) + 1).matchAll(pattern)];
    if (matches.length === 0) return undefined;
    const { index, 0: match } = random.pick(matches);
    return splice(file, start + index, match.length, replace(match, random, matches.flat()));
  };
}

/** An offset that is not in the padding of a FITS file, and is after the YAML half of the time. */
function offsetIn(file: string, random: Random): number {
  const start = random.below(2) ? Math.max(file.indexOf("\xd3BLK"), 0) : 0;
  for (let tries = 0; ; tries++) {
    const at = start + random.below(file.length - start);
    if (tries === 50 || !/^( {9}|\0{9})/.test(file.slice(at, at + 9))) return at;
  }
}

function atByte(change: (file: string, at: number, random: Random) => string): Mutation {
  return (file, random) => change(file, offsetIn(file, random), random);
}

const anyValue = (random: Random): string => random.pick(random.pick([NUMBERS, WORDS, NODES]));
const anyByte = (random: Random): string => String.fromCharCode(random.below(256));

const BYTES: Mutation[] = [
  atByte((file, at, random) =>
    splice(file, at, 1, String.fromCharCode(file.charCodeAt(at) ^ (1 << random.below(8)))),
  ),
  atByte((file, at, random) => splice(file, at, 1, anyByte(random))),
  atByte((file, at, random) =>
    splice(file, at, 4, random.pick(["\0\0\0\0", "\xff\xff\xff\xff", "\xff\xff\xff\x7f"])),
  ),
  atByte((file, at, random) => splice(file, at, random.below(4), random.below(2) ? "" : anyByte(random))),
  atByte((file, at, random) => splice(file, at, 0, file.slice(random.below(file.length)).slice(0, 24))),
  atByte((file, at) => file.slice(0, at)),
];

const TOKENS: Mutation[] = [
  inYaml(/(?<=[ [])-?\d[\d.]*(?=[,\]}\n])/g, (_, random) => random.pick(NUMBERS)),
  inYaml(/(?<=[ [{])[^\s,[\]{}!:]+(?=[,\]}\n])/g, (_, random) => anyValue(random)),
  inYaml(/[^\s,[\]{}]*[^\s,[\]{}:]/g, (_, random, all) => random.pick(random.below(2) ? all : WORDS)),
  inYaml(/\[[^[\]]*\]|\{[^{}]*\}/g, (_, random) => anyValue(random)),
  inYaml(/(?<=^( *)\w+: ).*(?:\n\1[ -].*)*/gm, (_, random) => anyValue(random)),
  inYaml(/!\S+|(?<=: )(?!!)/g, (_, random) => `${random.pick(TAGS)} `),
  inYaml(
    /^ +\w+:.*\n/gm,
    (line, random) => `${line}${/ */.exec(line)}${random.pick(WORDS)}: ${anyValue(random)}\n`,
  ),
  inYaml(/^.*\n/gm, (line, random, all) => random.pick(["", ` ${line}`, line + random.pick(all)])),
  inYaml(/[ ,:[\]{}\n-]/g, (_, random) => random.pick([..."[]{},:?-#|>'\"&*%\t\r", "\n---\n", "\n...\n"])),
];

/** Sets one field of a block's header: its own size, the flags, the label or one of the three sizes. */
const blockField: Mutation = (file, random) => {
  const starts = [...file.matchAll(/\xd3BLK/g)].filter(({ index }) => index + 54 <= file.length);
  if (starts.length === 0) return undefined;
  const { index } = random.pick(starts);
  const [offset, width] = random.pick([
    [4, 2],
    [6, 4],
    [10, 4],
    [14, 8],
    [22, 8],
    [30, 8],
    [30, 8],
  ]);
  if (offset === 10) {
    const label = random.pick(["zlib", "bzp2", "lz4\0", "zstd", "lz4f", "blsc", "\0\0\0\0", "none"]);
    return splice(file, index + offset, 4, label);
  }
  const field = Buffer.from(file.substr(index + offset, width).padStart(8, "\0"), "latin1");
  const near = field.readBigUInt64BE() + BigInt(random.below(9) - 4);
  const power = 2n ** BigInt(random.below(65)) - BigInt(random.below(2));
  field.writeBigUInt64BE(BigInt.asUintN(64, random.below(2) ? near : power));
  return splice(file, index + offset, width, field.toString("latin1", 8 - width));
};

/** Changes the value or the keyword of a FITS card, or adds a card. */
const fitsCard: Mutation = (file, random) => {
  const starts = Array.from({ length: file.length / 80 }, (_, index) => 80 * index);
  const cards = starts.filter((start) => file[start + 8] === "=" || file.startsWith("END ", start));
  if (cards.length === 0) return undefined;
  const index = random.pick(cards);
  const isEnd = file.startsWith("END ", index);
  const key = isEnd || random.below(5) === 0 ? random.pick(FITS_KEYS) : file.slice(index, index + 8);
  const card = `${key.padEnd(8)}= ${random.pick(random.pick([NUMBERS, FITS_VALUES]))}`.padEnd(80);
  return isEnd ? splice(file, index, 160, card + "END".padEnd(80)) : splice(file, index, 80, card);
};

const MUTATIONS: Record<Sample["format"], Mutation[][]> = {
  asdf: [BYTES, TOKENS, TOKENS, TOKENS, [blockField]],
  fits: [BYTES, [fitsCard], [fitsCard]],
  "asdf-in-fits": [BYTES, TOKENS, [blockField], [fitsCard]],
};

/** The sample after one to three mutations. */
export function mutate({ format, bytes }: Sample, random: Random): Buffer {
  let file = bytes.toString("latin1");
  for (let left = random.pick([1, 1, 1, 2, 2, 3]); left > 0 && file !== ""; ) {
    const changed = random.pick(random.pick(MUTATIONS[format]))(file, random);
    if (changed === undefined) continue;
    // Text of another length would move the rest of a FITS file off its records.
    file = format === "asdf-in-fits" ? changed.padEnd(file.length, "\0") : changed;
    left--;
  }
  return Buffer.from(file, "latin1");
}
