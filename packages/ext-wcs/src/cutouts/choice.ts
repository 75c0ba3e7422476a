import {
  type CommonOptions,
  formatPath,
  type Tree,
  type TreePath,
  UsageError,
  viewTree,
} from "@asdf-ts/core";
import { type HduLike, type HduList, imageOf, isHduList } from "../fits/source.ts";
import { arrayIn, placesOf } from "../formats/near.ts";

/** The arrays that a caller has chosen to cut: all of them, unless the option `arrays` names some. */
export class Choice {
  /** The array or HDU that was named first. */
  first: unknown;
  #paths: Set<string> | undefined;
  readonly #hdus = new Set<HduLike | undefined>();

  static async of(
    file: Tree,
    names: readonly (string | TreePath)[] | undefined,
    options: CommonOptions,
  ): Promise<Choice> {
    const choice = new Choice();
    if (names === undefined) return choice;
    if (!Array.isArray(names) || names.length === 0)
      throw new UsageError("bad-option", 'arrays is a list of paths, such as ["roman.data", "roman.dq"]');
    const places = placesOf((await viewTree(file.tree ?? file, options)).tree);
    const container: HduList | undefined = file.container;
    const hdus = [container, ...places.map(({ value }) => value)]
      .filter(isHduList)
      .flatMap((list) => list.hdus.filter(imageOf));
    const arrays = places.flatMap(({ value, path }) =>
      arrayIn(value) ? { value, text: formatPath(path), hdu: container?.hduOf?.(arrayIn(value)) } : [],
    );
    const paths = new Set<string>();
    for (const name of names) {
      const text = typeof name === "string" ? name.trim() : formatPath(name);
      const exact = arrays.filter((one) => one.text === text);
      const ofPath = exact.length > 0 ? exact : arrays.filter((one) => one.text.endsWith(`.${text}`));
      const hduText = text.replace(/^hdus\./, "").toUpperCase();
      const named = hdus.filter(
        (hdu) =>
          ofPath.length === 0 &&
          [hdu.name, `${hdu.name},${hdu.version}`].some((one) => one.toUpperCase() === hduText),
      );
      const found = [...ofPath, ...arrays.filter(({ hdu }) => named.includes(hdu as HduLike))];
      if (found.length + named.length === 0) {
        const all = [...arrays.map((one) => one.text), ...hdus.map((hdu) => hdu.name)].slice(0, 20);
        throw new UsageError("no-image", `there is no array ${text} to cut; there are ${all.join(", ")}`);
      }
      choice.first ??= found[0]?.value ?? named[0];
      for (const one of found) paths.add(one.text);
      for (const hdu of [...named, ...found.map((one) => one.hdu)]) choice.#hdus.add(hdu);
    }
    choice.#paths = paths;
    return choice;
  }

  hasPath(path: TreePath): boolean {
    return this.#paths?.has(formatPath(path)) ?? true;
  }

  hasHdu(hdu: HduLike): boolean {
    return !this.#paths || this.#hdus.has(hdu);
  }
}
