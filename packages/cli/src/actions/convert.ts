import { exportTo, type Storage, type Tree, UsageError, viewTree, type WriteOptions } from "@asdf-ts/core";
import { type ConvertOptions, isFitsName, type TileOptions } from "@asdf-ts/ext-fits";
import { fittedContainer } from "@asdf-ts/ext-wcs";
import { checkPacking, endingOf, writerOf } from "../files/endings.ts";
import { withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, writing } from "../files/output.ts";
import { tell } from "../terminal/messages.ts";
import { removeChunks, setChunks } from "./chunks.ts";
import { compressionOf, type RewriteFlags, writeTree } from "./rewrite.ts";

interface ConvertFlags extends RewriteFlags {
  to?: string;
  level?: number;
  standard?: string;
  storage?: Storage;
  checksums?: boolean;
  tree?: boolean;
  fitWcs?: number;
  chunks?: number[] | false;
  tile?: number[];
  quantize?: number;
}

const TILE_ALGORITHMS = new Map<string, TileOptions["algorithm"]>([
  ["rice", "RICE_1"],
  ["gzip", "GZIP_1"],
  ["gzip2", "GZIP_2"],
]);

export async function convert(name: string, output: string, flags: ConvertFlags): Promise<void> {
  checkPacking(output);
  const format = formatOf(flags.to ?? (output === "-" ? "asdf" : endingOf(output)));
  if (!["asdf", "yaml", "fits"].includes(format)) return toOtherFormat(name, output, format, flags);
  const options: WriteOptions = {
    version: flags.standard,
    compression: compressionOf(flags),
    compressionOptions: flags.level === undefined ? undefined : { level: flags.level },
    storage: format === "yaml" ? "inline" : flags.storage,
    checksums: flags.checksums,
  };
  if (flags.level !== undefined && !options.compression)
    throw new UsageError("bad-option", "--level needs --compress, to say which codec it is for");
  if (format === "yaml" && (flags.storage ?? "inline") !== "inline")
    throw new UsageError(
      "bad-option",
      `--storage ${flags.storage} is for ASDF output; YAML has its arrays inline`,
    );
  if (options.storage === "inline" && format !== "fits" && options.compression)
    throw new UsageError(
      "bad-option",
      "--compress is for blocks, not inline arrays; a name that ends in .gz gzips the file",
    );
  if (flags.chunks && (format === "fits" || (options.storage ?? "internal") !== "internal"))
    throw new UsageError(
      "bad-option",
      "--chunks is for ASDF output with its blocks inside; FITS takes --tile",
    );
  if (format === "fits") return toFits(name, output, flags, options);
  if (flags.tile || flags.quantize !== undefined || flags.fitWcs !== undefined)
    throw new UsageError("bad-option", "--tile, --quantize and --fit-wcs are for FITS output");
  // Unless the tree is asked for, all HDUs go over, the ASDF one too, so that nothing is lost.
  await withInput(name, { ...flags, fits: !flags.tree }, async (input) => {
    if (flags.tree && !input.asdf)
      throw new UsageError("no-tree", "this FITS file holds no ASDF tree", { file: input.source.name });
    if (flags.resolveReferences) await input.asdf?.resolveReferences();
    if (flags.chunks) setChunks((await viewTree(input.tree)).tree as Tree, flags.chunks, flags);
    else if (flags.chunks === false) await removeChunks(input.tree);
    await writeTree(input, output, flags, options);
  });
}

/** Here "yaml" is an ASDF file with its arrays inline. */
function formatOf(ending: string): string {
  return isFitsName(`.${ending}`) ? "fits" : ending.replace(/^yml$/, "yaml");
}

async function toOtherFormat(
  name: string,
  output: string,
  format: string,
  flags: ConvertFlags,
): Promise<void> {
  const writer = await writerOf(format, flags);
  if (!writer) {
    const reason =
      'the name does not end in .asdf, .fits, .yaml or as another format that "asdf-ts help" lists; give the format with --to';
    throw new UsageError("unknown-format", reason, { file: output });
  }
  const { compress, level, standard, storage, chunks, tile, quantize, fitWcs } = flags;
  if ([compress, level, standard, storage, chunks, tile, quantize, fitWcs].some((flag) => flag !== undefined))
    throw new UsageError(
      "bad-option",
      `the flags for compression, storage and versions are for ASDF and FITS, not ${format}`,
    );
  if (writer.isBinary) checkBinaryOutput(output);
  checkOverwrite(output, flags);
  await withInput(name, flags, async ({ file, asdf, source }) => {
    if (flags.resolveReferences) await asdf?.resolveReferences();
    await writing(output, flags, (target, task) => exportTo(file, target, { format, ...task })).catch(
      (error) => {
        if (Object(error).code !== "not-an-array") throw error;
        const remedy = `"asdf-ts get FILE PATH -o ${output}" writes one table, array or value that way`;
        throw new UsageError(error.code, `${error.reason}; ${remedy}`, { file: source.name });
      },
    );
  });
}

function tilesOf({ compress = "input", tile, quantize }: ConvertFlags): TileOptions | false | undefined {
  const hasDetails = tile !== undefined || quantize !== undefined;
  if (compress === "none" && hasDetails)
    throw new UsageError("bad-option", "--tile and --quantize need compression");
  if (compress === "none") return false;
  if (compress === "input") return hasDetails ? { shape: tile, quantize } : undefined;
  const algorithm = TILE_ALGORITHMS.get(compress);
  if (algorithm) return { algorithm, shape: tile, quantize };
  const reason = `--compress ${compress} is for ASDF output; FITS takes rice, gzip, gzip2 or none, and a name that ends in .gz gzips it`;
  throw new UsageError("bad-option", reason);
}

async function toFits(
  name: string,
  output: string,
  flags: ConvertFlags,
  options: WriteOptions,
): Promise<void> {
  if (options.storage || flags.resolveReferences || flags.level !== undefined || flags.tree) {
    throw new UsageError(
      "bad-option",
      "--level, --storage, --tree and --resolve-references are for ASDF output",
    );
  }
  const tiles = tilesOf(flags);
  checkBinaryOutput(output);
  checkOverwrite(output, flags);
  if (flags.fitWcs !== undefined)
    return toFittedFits(name, output, flags, { ...options, compression: undefined, tiles });
  // Unless the standard changes, FITS is copied HDU by HDU, with any ASDF inside it as it is.
  await withInput(name, { ...flags, fits: options.version === undefined }, ({ file }) =>
    writing(output, flags, (target, task) =>
      exportTo(file, target, { ...options, ...task, format: "fits", compression: undefined, tiles }),
    ),
  );
}

async function toFittedFits(
  name: string,
  output: string,
  flags: ConvertFlags,
  options: ConvertOptions,
): Promise<void> {
  await withInput(name, flags, async ({ asdf, fits, settings, source }) => {
    const place = { file: source.name };
    if (!asdf || fits)
      throw new UsageError("bad-option", "--fit-wcs is for ASDF input, and this is FITS already", place);
    const fitted = await fittedContainer(asdf, { ...settings, place, tolerance: flags.fitWcs as number });
    await writing(output, flags, (target, task) =>
      asdf.writeTo(target, { ...options, ...task, container: fitted.container }),
    );
    const header = fitted.order > 1 ? `TAN-SIP header of order ${fitted.order}` : "TAN header";
    if (!flags.quiet)
      tell(`Fitted a ${header}, which is off by at most ${fitted.error.toPrecision(2)} pixel`);
  });
}
