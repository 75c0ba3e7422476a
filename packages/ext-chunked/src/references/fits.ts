import { ExtensionError, type OpenOptions, type OpenSource } from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { formatDtype } from "../zarr/metadata.ts";
import { addressOf, type Findings, inRanges, type Located, type Wanted } from "./located.ts";

/** Finds the images of a FITS file. Each is named by its HDU: `SCI`, then `SCI_2` for another version. */
export async function findInFits(
  source: OpenSource,
  wanted: Wanted,
  options: OpenOptions,
): Promise<Findings> {
  const { openFits } = await import("@asdf-ts/ext-fits").catch((cause) => {
    throw new ExtensionError("missing-package", "indexing FITS needs @asdf-ts/ext-fits; install it", {
      cause,
    });
  });
  const { hdus } = await openFits(source, options);
  const findings: Findings = new Map();
  const names = new Set<string>();
  for (const [index, hdu] of hdus.entries()) {
    const own = hdu.version === 1 ? hdu.name : `${hdu.name}_${hdu.version}`;
    const name = /^$|^[._]|[/\\]/.test(own) || names.has(own) ? `HDU${index}` : own;
    names.add(name);
    const isEmpty = hdu.header.get("NAXIS") === 0;
    if (!isEmpty && hdu.name !== "ASDF" && wanted(name)) findings.set(name, locate(hdu, addressOf(source)));
  }
  return findings;
}

function locate(hdu: Hdu, url: string): Located | string {
  if (hdu.kind === "compressed") return "it is tile-compressed";
  if (hdu.kind !== "image" && hdu.kind !== "primary") return "it is not an image";
  const { header, data, storedData: stored, dataOffset } = hdu;
  if (!NDArray.is(data) || !NDArray.is(stored) || dataOffset === undefined) return "it holds no image";
  if (data.hasMask || (header.has("BLANK") && String(stored.datatype).includes("int")))
    return "BLANK marks its missing values";
  const storedType = { datatype: stored.datatype, byteorder: "big" } as const;
  const unit = header.has("BUNIT") ? String(header.get("BUNIT")) : undefined;
  const located = { ...inRanges(storedType, stored.shape, url, dataOffset), unit };
  const [scale, zero] = [Number(header.get("BSCALE") ?? 1), Number(header.get("BZERO") ?? 0)];
  if (scale === 1 && zero === 0) return located;
  // Zarr's filter computes in floats, which is exact only for the offset that gives these integers another sign.
  if (!/^u?int(8|16|32)$/.test(String(data.datatype)))
    return "BSCALE or BZERO scales it, which Zarr would round otherwise";
  const type = { datatype: data.datatype, byteorder: "little" } as const;
  const filter = {
    id: "fixedscaleoffset",
    offset: zero,
    scale: 1,
    dtype: formatDtype(type),
    astype: formatDtype(storedType),
  };
  return { ...located, ...type, codecs: [filter] };
}
