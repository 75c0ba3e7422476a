import { isAsdfError, standardTag, type Validator } from "@asdf-ts/core";
import { arrayKeys } from "./converters/read-node.ts";
import { castsSafely } from "./elements/casting.ts";
import { formatDatatype } from "./elements/datatype.ts";
import { type Element, parseElement } from "./elements/element.ts";
import { inferDatatype, inferShape } from "./elements/infer.ts";

const tags = [standardTag("core/ndarray", "*")];

/** A node too malformed to answer is left to its own schema and its converter, which say what is wrong. */
function attempt<T>(answer: () => T): T | undefined {
  try {
    return answer();
  } catch (error) {
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}

function elementOf(node: unknown): Element | undefined {
  return attempt(() => {
    const { datatype, data } = arrayKeys(node);
    return parseElement(datatype ?? (data && inferDatatype(data)), "little");
  });
}

function ndimOf(node: unknown): number | undefined {
  return attempt(() => {
    const { shape, data, datatype } = arrayKeys(node);
    if (Array.isArray(shape)) return shape.length;
    return Array.isArray(data) ? inferShape(data, datatype ? elementOf(node) : undefined).length : undefined;
  });
}

const axes = (count: number): string => `${count} dimension${count === 1 ? "" : "s"}`;

/** The schema keywords about arrays. None reads a block. `exact_datatype` only modifies `datatype`. */
export const validators: Validator[] = [
  {
    schemaProperty: "ndim",
    tags,
    *validate(wanted: number, node) {
      const ndim = ndimOf(node) ?? wanted;
      if (ndim !== wanted) yield `expected an array of ${axes(wanted)}, found ${ndim}`;
    },
  },
  {
    schemaProperty: "max_ndim",
    tags,
    *validate(most: number, node) {
      const ndim = ndimOf(node) ?? most;
      if (ndim > most) yield `expected an array of at most ${axes(most)}, found ${ndim}`;
    },
  },
  {
    schemaProperty: "datatype",
    tags,
    *validate(datatype: unknown, node, schema) {
      const [wanted, found] = [attempt(() => parseElement(datatype, "little")), elementOf(node)];
      if (!wanted) yield `the schema asks for the datatype ${JSON.stringify(datatype)}, which is not one`;
      if (!wanted || !found || JSON.stringify(wanted.datatype) === JSON.stringify(found.datatype)) return;
      const [expected, actual] = [formatDatatype(wanted.datatype), formatDatatype(found.datatype)];
      if (schema.exact_datatype) {
        yield `expected exactly the datatype ${expected}, found ${actual === expected ? "other byte orders" : actual}`;
      } else if (!castsSafely(found, wanted)) {
        yield `expected the datatype ${expected}, or one that casts to it safely, found ${actual}`;
      }
    },
  },
];
