import {
  type AnyFile,
  type AsdfWarning,
  createWarning,
  IoError,
  isAsdfError,
  type OpenAnyOptions,
  openAny,
  openSource,
  ValidationError,
} from "@asdf-ts/core";
import type { Input } from "../protocol.ts";
import { amongFiles } from "./dropped-files.ts";
import { guardedFetch } from "./network.ts";
import type { Finding } from "./problem-log.ts";
import { loadPlugins } from "./project-plugins.ts";

/** The warnings that mean that part of the file cannot be shown. */
const DAMAGE = ["failed-conversion", "fits-truncated"];

/** An open file of any format. */
export interface Content {
  file: AnyFile;
  name: string;
  size: number;
  /** Whether its bytes are fetched as they are needed. */
  isRemote: boolean;
}

/** Opens as much of a file as can be shown. What is wrong with it goes to `report`, now or when it is read. */
export async function openInput(input: Input, report: (finding: Finding) => void): Promise<Content> {
  const [location, name, access] =
    "url" in input
      ? [input.url, nameIn(input.url), { fetch: guardedFetch() }]
      : [input.file, input.file.name, amongFiles(input.file, input.siblings)];
  const options: OpenAnyOptions = {
    ...access,
    ...(await loadPlugins(input.plugins, (message) => report({ severity: "warning", message }))),
    asStored: true,
    warnOnFailedConversion: true,
    onWarning: (warning) => report(findingOf(warning)),
  };
  const source = await openSource(location, options);
  const isRemote = "url" in input && !source.gzipped && !/\.bz2$/i.test(name);
  // A failure closes the source, so each further try starts from the location.
  const file = await openAny(source, options)
    .catch((error) => {
      if (!(error instanceof ValidationError)) throw error;
      for (const { path, line, message } of error.problems)
        report({ severity: "error", path, line, message });
      return openAny(location, { ...options, validate: false });
    })
    .catch(async (error) => {
      if (!isAsdfError(error) || error instanceof IoError) throw error;
      const around = await openAny(location, { ...options, embedded: false }).catch(() =>
        Promise.reject(error),
      );
      report({ severity: "error", message: `the ASDF extension cannot be read: ${error.reason}` });
      return around;
    });
  return { file, name, size: source.size, isRemote };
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
  // The page has no `extensions` option, so advice to use it is of no use here.
  const shown = code === "missing-extension" ? reason.replace(/; (?:add|install) [^;]*$/, "") : reason;
  return { severity: DAMAGE.includes(code) ? "error" : "warning", path, line, message: shown };
}
