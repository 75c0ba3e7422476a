import { float, isPlainMap, type Tree } from "@asdf-ts/core";
import type { FitsContainer } from "@asdf-ts/ext-fits";
import type { CutoutContext, CutoutFits } from "@asdf-ts/ext-wcs";
import { baselines, currentSnapshot } from "./snapshot.ts";

/** The cards that a cutout renews. `wcsinfo` repeats each under its name in lower case. */
const WCS_KEY =
  /^(c(type|unit|rpix|rval|delt)[1-3]|(cd|pc)[1-3]_[1-3]|[ab]p?_(order|\d_\d)|sip(mx|iv)err|s_region)$/;

/** As FITS, a cutout's tree and cards agree as far as those of the original did. */
export async function renewProduct(ctx: CutoutContext): Promise<void> {
  const source: FitsContainer | undefined = ctx.file.container;
  const isTreeBelieved =
    source && (baselines.get(source.hdus)?.isTreeBelieved ?? (await source.readStored())?.isHashCurrent);
  ctx.onFits((fits) => {
    const { hdus } = fits.container;
    renewWcsinfo(fits);
    if (source) baselines.set(hdus, currentSnapshot(fits.tree, hdus, isTreeBelieved ?? false));
  });
}

function renewWcsinfo({ tree, images }: CutoutFits): void {
  const [{ hdu, path = [] } = {}] = images;
  const holder = path.slice(0, -1).reduce((node: Tree, key) => node?.[key as string], tree);
  const wcsinfo: Tree | undefined = holder?.meta?.wcsinfo;
  if (hdu && isPlainMap(wcsinfo)) {
    for (const key of Object.keys(wcsinfo)) if (WCS_KEY.test(key) && key !== "s_region") delete wcsinfo[key];
    for (const { keyword, value, type } of hdu.header.cards) {
      if (WCS_KEY.test(keyword.toLowerCase()))
        wcsinfo[keyword.toLowerCase()] = type === "float" ? float(Number(value)) : value;
    }
  }
}
