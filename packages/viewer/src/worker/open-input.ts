import {
  type AsdfFile,
  type AsdfWarning,
  createWarning,
  isAsdfError,
  open,
  openSource,
  type Place,
  ValidationError,
} from "@asdf-ts/core";
import { FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import type { Input, Problem } from "../protocol.ts";
import { amongFiles } from "./dropped-files.ts";
import { extensions, NOT_CONVERTED } from "./plugins.ts";

/** A problem whose place is still a path. */
export type Finding = Pick<Place, "path" | "line"> & Pick<Problem, "severity" | "message">;

/** An open file. ASDF in FITS has both `asdf` and `fits`. */
export interface Content {
  name: string;
  size: number;
  asdf: AsdfFile | undefined;
  fits: FitsFile | undefined;
}

/** Opens as much of a file as can be shown. What is wrong with it goes to `report`, now or when it is read. */
export async function openInput(input: Input, report: (finding: Finding) => void): Promise<Content> {
  const [location, name, access] =
    "url" in input
      ? [input.url, nameIn(input.url), {}]
      : [input.file, input.file.name, amongFiles(input.file, input.siblings)];
  const onWarning = (warning: AsdfWarning): void => report(findingOf(warning));
  const options = { ...access, extensions, discover: false, onWarning };
  const source = await openSource(location, options);
  const isFits = String.fromCharCode(...(await source.read(0, Math.min(source.size, 6)))) === "SIMPLE";
  const content: Content = { name, size: source.size, asdf: undefined, fits: undefined };
  if (isFits) {
    content.fits = await openFits(source, options);
    if (!content.fits.hdus.some((hdu) => hdu.name.toUpperCase() === "ASDF")) return content;
  }
  try {
    // A failure closes the source, which the HDUs would then lose.
    content.asdf = await open(isFits ? location : source, options).catch((error) => {
      if (!(error instanceof ValidationError)) throw error;
      for (const { path, line, message } of error.problems)
        report({ severity: "error", path, line, message });
      return open(location, { ...options, validate: false });
    });
  } catch (error) {
    if (!isFits || !isAsdfError(error)) throw error;
    report({ severity: "error", message: `the ASDF extension cannot be read: ${error.reason}` });
  }
  const container = content.asdf?.container;
  return FitsContainer.is(container) ? { ...content, fits: new FitsFile(container.hdus) } : content;
}

function nameIn(url: string): string {
  const { pathname, host } = new URL(url);
  const name = pathname.split("/").at(-1) || host;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function findingOf(warning: AsdfWarning): Finding {
  const { code, message, file, path, line } = warning;
  // A warning's message starts with its place, which the page shows apart.
  const place = createWarning(code, "", { file, path, line }).message;
  const reason = message.startsWith(place) ? message.slice(place.length) : message;
  // The viewer takes no plugins, so advice to add one is of no use here.
  const shown = code === "missing-extension" ? reason.replace(/; (?:add|install) [^;]*$/, "") : reason;
  return { severity: code === NOT_CONVERTED ? "error" : "warning", path, line, message: shown };
}
