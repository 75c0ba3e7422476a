import {
  type AsdfFile,
  type AsdfWarning,
  type CommonOptions,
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
import { NOT_CONVERTED } from "./plugins.ts";
import { loadPlugins } from "./project-plugins.ts";

/** A problem whose place is still a path. */
export type Finding = Pick<Place, "path" | "line"> & Pick<Problem, "severity" | "message">;

/** An open file. ASDF in FITS has both `asdf` and `fits`. */
export interface Content {
  name: string;
  size: number;
  /** Whether its bytes are fetched as they are needed. */
  isRemote: boolean;
  asdf: AsdfFile | undefined;
  fits: FitsFile | undefined;
  /** The plugins, and where warnings go. */
  options: CommonOptions;
}

/** Opens as much of a file as can be shown. What is wrong with it goes to `report`, now or when it is read. */
export async function openInput(input: Input, report: (finding: Finding) => void): Promise<Content> {
  const [location, name, access] =
    "url" in input
      ? [input.url, nameIn(input.url), {}]
      : [input.file, input.file.name, amongFiles(input.file, input.siblings)];
  const onWarning = (warning: AsdfWarning): void => {
    if (!isOfWcs(warning)) report(findingOf(warning));
  };
  const plugins = await loadPlugins(input.plugins, (message) => report({ severity: "warning", message }));
  const options = { ...access, ...plugins, onWarning };
  const source = await openSource(location, options);
  const start = String.fromCharCode(...(await source.read(0, Math.min(source.size, 6))));
  // Only FITS is read from bzip2, and only as its HDUs.
  const isBzipped = start.startsWith("BZh") && !/\.asdf\.bz2$/i.test(name);
  const isFits = start === "SIMPLE" || isBzipped;
  const content: Content = {
    name,
    size: source.size,
    isRemote: "url" in input && !source.gzipped && !isBzipped,
    asdf: undefined,
    fits: undefined,
    options,
  };
  if (isFits) {
    content.fits = await openFits(source, options);
    if (isBzipped || !content.fits.hdus.some((hdu) => hdu.name.toUpperCase() === "ASDF")) return content;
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

/** A WCS stays plain data in the tree, and is understood all the same. One that is not gets its own warning. */
function isOfWcs({ code, tags = [] }: AsdfWarning): boolean {
  const ofWcs = /^tag:(?:stsci\.edu:(?:gwcs|asdf\/transform)|astropy\.org:astropy\/coordinates)\//;
  return code === "missing-extension" && tags.length > 0 && tags.every((tag) => ofWcs.test(tag));
}

function findingOf(warning: AsdfWarning): Finding {
  const { code, message, file, path, line } = warning;
  // A warning's message starts with its place, which the page shows apart.
  const place = createWarning(code, "", { file, path, line }).message;
  const reason = message.startsWith(place) ? message.slice(place.length) : message;
  // The page has no `extensions` option, so advice to use it is of no use here.
  const shown = code === "missing-extension" ? reason.replace(/; (?:add|install) [^;]*$/, "") : reason;
  return { severity: code === NOT_CONVERTED ? "error" : "warning", path, line, message: shown };
}
