import { contributedTags } from "../config/offers.ts";
import { uriMatch } from "../standard/uris.ts";
import type { Conversion } from "./context.ts";
import type { RecordedExtension } from "./missing-extensions.ts";

export type { RecordedExtension };

/**
 * Gives one warning for each extension that the tags need and that is not there, or throws if `strict`. A tag is
 * known if an extension defines it, or if a plugin contributes a transform or a model for it.
 */
export async function reportUnknownTags(
  tags: Iterable<string>,
  recorded: RecordedExtension[],
  conversion: Conversion,
): Promise<void> {
  const { active, settings } = conversion;
  const patterns = await contributedTags(active, settings);
  const unknown = [...tags].filter(
    (tag) => !active.manager.getTagDefinition(tag) && !patterns.some((pattern) => uriMatch(pattern, tag)),
  );
  if (unknown.length > 0)
    await (await import("./missing-extensions.ts")).reportMissing(unknown, recorded, conversion);
}

/** Warns, once for each package, if a newer version of it than the one installed wrote the file. */
export async function reportNewerPackages(
  recorded: RecordedExtension[],
  conversion: Conversion,
): Promise<void> {
  const writers = new Map(recorded.map(({ npmPackage: one }) => [`${one?.name} ${one?.version}`, one]));
  for (const writer of writers.values()) {
    const installed =
      writer && conversion.active.all.find((one) => one.package?.name === writer.name)?.package;
    if (writer && installed && installed.version !== writer.version)
      (await import("./missing-extensions.ts")).reportIfNewer(writer, installed, conversion);
  }
}
