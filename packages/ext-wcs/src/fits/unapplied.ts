import { type Keywords, unsupported } from "./keywords.ts";
import { type HeaderLike, hasWcs } from "./source.ts";

/** Cards that change positions and are not applied here. In each pattern, `@` stands for the alternate's letter. */
const REFUSED: [keyword: string, name: string, value?: RegExp][] = [
  ["AMD[XY]1", "the plate solution of the Digitized Sky Survey"],
  ["QV\\d_\\d+", "a distortion in QVi_m"],
  ["CQDIS\\d+@", "a distortion of the intermediate coordinates"],
  ["CTYPE\\d+@", "a CUBEFACE axis", /^CUBEFACE$/i],
  ["CTYPE\\d+@", "IRAF's MULTISPE", /^MULTISPE$/i],
];

/** Cards outside the standard, by which some programs change positions. wcslib ignores them, and so do we. */
const IGNORED: [keyword: string, name: string, value?: RegExp][] = [
  ["LONGPOLE", "a draft's name for LONPOLE", /^(?!180$|999$)/],
  ["(?:PC|CD)(?:\\d+-\\d+|0\\d0\\d)", "a draft's name for an element of the matrix"],
  ["PV0\\d\\d0\\d\\d", "a draft's name for PVi_m"],
  ["WAT\\d_\\d+", "IRAF's own terms of the projection", /lngcor|latcor|projp/],
  ["DC-FLAG", "IRAF's mark of an axis that holds logarithms", /^[12]$/],
];

/** Refuses by name what cannot be applied, and warns of what other programs would apply. */
export function checkUnapplied(keywords: Keywords, header: HeaderLike): void {
  const find = (pattern: string, value = /^/): string | undefined =>
    keywords
      .matching(pattern.replace("@", keywords.key))
      .find((card) => value.test(String(card.value).trim()))?.keyword;
  for (const [pattern, name, value] of REFUSED) {
    const keyword = find(pattern, value);
    if (keyword) throw unsupported(`${name} (${keyword})`);
  }
  const ofColumn = hasWcs(header) ? undefined : find("(?:TC|\\dC)(?:TYP|RVL|RPX|DLT)\\d+");
  if (ofColumn) throw unsupported(`the WCS of a table's column (${ofColumn})`);
  for (const [pattern, name, value] of IGNORED) {
    const keyword = find(pattern, value);
    if (keyword) keywords.warn(`${keyword} is ignored, as in wcslib: it is ${name}`);
  }
}
