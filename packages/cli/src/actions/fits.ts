import { type AsdfWarning, float, type OpenSource, UsageError } from "@asdf-ts/core";
import { type CardInput, FitsFile, type Hdu, type Header, openFits } from "@asdf-ts/ext-fits";
import { assertUnchanged, outputFor } from "../files/in-place.ts";
import { openBytes, settingsOf } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, defaultOutput, isSameFile, writing } from "../files/output.ts";
import { tell, warn } from "../terminal/messages.ts";
import type { OutputFlags } from "../terminal/options.ts";

interface CardFlags extends OutputFlags {
  hdu: string;
  comment?: string;
  string?: boolean;
}

interface Opened {
  fits: FitsFile;
  source: OpenSource;
  /** Whether some of the file's bytes are in no HDU. */
  isPartial: boolean;
}

/** Keywords whose type the standard fixes. */
const TEXT =
  /^(?:COMMENT|HISTORY|EXTNAME|BUNIT|OBJECT|TELESCOP|INSTRUME|OBSERVER|ORIGIN|DATE(?:-OBS)?|(?:TTYPE|TUNIT|TDISP|CTYPE|CUNIT)\d+)$/i;
const NUMBER =
  /^(?:BSCALE|BZERO|BLANK|EXTVER|EXTLEVEL|DATAM(?:IN|AX)|(?:TSCAL|TZERO|CRPIX|CRVAL|CDELT)\d+)$/i;

export function setCard(name: string, keyword: string, text: string, flags: CardFlags): Promise<void> {
  return change(name, flags, (fits) => {
    const { header } = hduOf(fits, flags.hdu);
    checkEditable(keyword, header);
    const wasText = /^(?:string|commentary)$/.test(header.card(keyword)?.type ?? "");
    const isText = flags.string || TEXT.test(keyword) || (wasText && !NUMBER.test(keyword));
    const value = isText ? text : parseValue(text);
    checkValue(keyword, value, name);
    header.set(keyword, value, flags.comment);
  });
}

export function deleteCards(name: string, keywords: string[], flags: CardFlags): Promise<void> {
  return change(name, flags, (fits) => {
    const { header } = hduOf(fits, flags.hdu);
    for (const keyword of new Set(keywords.map((one) => one.toUpperCase()))) {
      checkEditable(keyword, header);
      if (!header.delete(keyword))
        throw new UsageError("no-such-card", `HDU ${flags.hdu} has no card ${keyword}`, { file: name });
    }
  });
}

export async function extractHdus(name: string, keys: string[], flags: OutputFlags): Promise<void> {
  const { output = defaultOutput(name, "_extracted.fits") } = flags;
  checkOverwrite(output, flags);
  await withFits(name, flags, ({ fits }) =>
    save(new FitsFile(keys.map((key) => hduOf(fits, key))), output, flags),
  );
  if (flags.output === undefined && output !== "-" && !flags.quiet) tell(`Wrote ${output}`);
}

export function removeHdus(name: string, keys: string[], flags: OutputFlags): Promise<void> {
  return change(name, flags, (fits) => {
    const unwanted = new Set(keys.map((key) => hduOf(fits, key)));
    const kept = fits.hdus.filter((hdu) => !unwanted.has(hdu));
    if (kept.length === 0) throw new UsageError("no-hdus", "that would leave no HDU", { file: name });
    if (kept.some((hdu) => hdu.name.toUpperCase() === "ASDF") && !flags.quiet) {
      warn(`${name}: its ASDF tree is left as it is, and may point to an HDU that has gone or moved`);
    }
    fits.hdus.splice(0, fits.hdus.length, ...kept);
  });
}

export function appendHdus(name: string, from: string, keys: string[], flags: OutputFlags): Promise<void> {
  return withFits(from, flags, ({ fits: other }) => {
    const isEmptyPrimary = (hdu: Hdu): boolean =>
      hdu.kind === "primary" && hdu.data === null && other.hdus.length > 1;
    const added =
      keys.length > 0
        ? keys.map((key) => hduOf(other, key))
        : other.hdus.filter((hdu) => !isEmptyPrimary(hdu));
    return change(name, flags, (fits) => fits.hdus.push(...added));
  });
}

function hduOf(fits: FitsFile, key: string): Hdu {
  if (/^-?\d+$/.test(key)) return fits.hdu(Number(key));
  const [, name, version] = /^(.+),\s*(\d+)$/.exec(key) ?? [];
  return name === undefined ? fits.hdu(key) : fits.hdu(name, Number(version));
}

/** The writer sets these from the data, so a change would be undone in silence. */
function checkEditable(keyword: string, header: Header): void {
  const isPacked = header.has("ZIMAGE") || header.has("ZTABLE");
  const ofLayout = /^(?:SIMPLE|XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|GROUPS|TFIELDS|THEAP|TFORM\d+|TBCOL\d+)$/i;
  const ofTiles =
    /^Z(?:IMAGE|TABLE|CMPTYPE|BITPIX|NAXIS\d*|TILE(?:\d+|LEN)|(?:NAME|VAL|FORM|CTYP)\d+|SIMPLE|TENSION|EXTEND|[PG]COUNT|QUANTIZ|DITHER0|SCALE|ZERO|BLANK)$/i;
  if (!ofLayout.test(keyword) && !(isPacked && ofTiles.test(keyword))) return;
  throw new UsageError(
    "structural-card",
    `${keyword} says how the data is stored, and cannot be changed alone`,
  );
}

function checkValue(keyword: string, value: CardInput, file: string): void {
  if (/^(?:CHECKSUM|DATASUM)$/i.test(keyword)) {
    const reason = `${keyword} is computed from the file; "asdf-ts convert --checksums" renews it`;
    throw new UsageError("bad-card-value", reason, { file });
  }
  if (NUMBER.test(keyword) && (typeof value === "string" || typeof value === "boolean"))
    throw new UsageError("bad-card-value", `${keyword} must be a number, not ${value}`, { file });
}

/** A value as a header would spell it. Anything else is text. */
function parseValue(text: string): CardInput {
  if (text === "T" || text === "F") return text === "T";
  // Leading zeros are those of an identifier.
  if (/^[+-]?0\d/.test(text)) return text;
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d+)?$/i.test(text)
    ? float(Number(text.replace(/D/i, "E")))
    : text;
}

async function withFits(
  name: string,
  flags: OutputFlags,
  work: (opened: Opened) => Promise<void>,
): Promise<void> {
  const settings = settingsOf(flags);
  const source = await openBytes(name, settings);
  let isPartial = false;
  const onWarning = (warning: AsdfWarning): void => {
    isPartial ||= warning.code === "fits-truncated" || warning.code === "fits-trailing-bytes";
    settings.onWarning?.(warning);
  };
  const fits = await openFits(source, { ...settings, onWarning });
  try {
    await work({ fits, source, isPartial });
  } finally {
    await fits.close();
  }
}

/** Edits a file, and saves it in its place unless there is an output. */
function change(name: string, flags: OutputFlags, edit: (fits: FitsFile) => unknown): Promise<void> {
  return withFits(name, flags, async ({ fits, source, isPartial }) => {
    const file = source.name;
    const output = outputFor(name, source, flags.output);
    const isInPlace = output !== "-" && isSameFile(output, source);
    if (!isInPlace) checkOverwrite(output, flags);
    if (isInPlace && isPartial && !flags.force) {
      const reason =
        "the bytes after its last whole HDU would be lost; name another output with -o, or add --force";
      throw new UsageError("partial-file", reason, { file });
    }
    edit(fits);
    if (isInPlace) await assertUnchanged(source, settingsOf(flags));
    await save(fits, output, flags, isInPlace ? source : undefined);
  });
}

/** A file that is saved in its place stays gzipped or not, whatever its name. */
function save(fits: FitsFile, output: string, flags: OutputFlags, own?: OpenSource): Promise<void> {
  checkBinaryOutput(output);
  return writing(output, own ? { ...flags, force: true } : flags, (target, task) =>
    fits.writeTo(target, { ...settingsOf(flags), ...task, gzip: own?.gzipped }),
  );
}
