import type { Converter, Extension } from "@asdf-ts/core";
import { plugins } from "@asdf-ts/plugins";

/** The code of the warning for a node that stays as the file has it. */
export const NOT_CONVERTED = "not-converted";

const lenientCopies = new Map<Extension, Extension>();

/** Our plugins, changed so that a node that cannot be converted spoils nothing but itself. */
export const extensions: Extension[] = Object.values(plugins).flat().map(lenient);

export function lenient(extension: Extension): Extension {
  const copy = lenientCopies.get(extension) ?? {
    ...extension,
    converters: extension.converters?.map(lenientConverter),
    dependencies: extension.dependencies?.map(lenient),
  };
  lenientCopies.set(extension, copy);
  return copy;
}

function lenientConverter(converter: Converter): Converter {
  const fromTree: Converter["fromTree"] = (node, tag, ctx) => {
    const keep = (error: unknown): unknown => {
      ctx.warn(NOT_CONVERTED, Object(error).reason ?? String(error));
      return node;
    };
    try {
      const value = converter.fromTree(node, tag, ctx);
      return value instanceof Promise ? value.catch(keep) : value;
    } catch (error) {
      return keep(error);
    }
  };
  return Object.assign(Object.create(converter), { fromTree });
}
