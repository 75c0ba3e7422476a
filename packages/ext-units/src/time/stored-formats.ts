/** The formats that every version of the time schema allows under `format`. */
export const FIRST_FORMATS = [
  ...["iso", "yday", "byear", "jyear", "decimalyear"],
  ...["jd", "mjd", "gps", "unix", "cxcsec"],
];

/**
 * The formats that a version of the time tag may name. The schemas before 1.2.0 do not list `unix_tai`,
 * but they let it through, and astropy writes it under them.
 */
export function storedFormats(version: string): string[] {
  const formats = [...FIRST_FORMATS, "unix_tai"];
  if (version >= "1.3.0") formats.push("utime", "tai_seconds");
  if (version >= "1.4.0") formats.push("galexsec");
  return formats;
}

/** Formats that exist only in Python, and so can only be named as the one that a time had there. */
export const BASE_FORMATS = [
  "isot",
  "fits",
  "datetime",
  "datetime64",
  "ymdhms",
  "byear_str",
  "jyear_str",
  "plot_date",
];
