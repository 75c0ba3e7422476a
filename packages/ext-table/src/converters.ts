import {
  ConversionError,
  type Converter,
  getTag,
  isAsdfError,
  isPlainMap,
  type SerializationContext,
  standardTag,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, becomesFloat, Column, type ColumnOptions, isDescribed } from "./columns/column.ts";
import { type ColumnUnit, isAngle, isQuantity } from "./columns/content.ts";
import { joinRows, RaggedArray, splitRows } from "./columns/ragged-array.ts";
import { astropyTag } from "./schemas.ts";
import { named, Table, type TableOptions } from "./table.ts";

type Node = Record<string, unknown>;

/** The key, in the meta of a variable-length column, of its values. */
const RAGGED = "ragged_values";
/** On a table or column that was read: its node, whose keys all survive a rewrite. */
const NODE = Symbol.for("asdf-ts.table-node");
/** On a column that stood in its table as a bare array, with no column tag around it. */
const BARE = Symbol.for("asdf-ts.bare-column");

const LISTED_IN_NEWEST = /\/(column|ndarray|quantity|time|timedelta|earthlocation|skycoord|ndarraymixin)-\d/;

function mark<T extends object>(value: T, key: symbol, content: unknown): T {
  return Object.defineProperty(value, key, { value: content });
}

/** The node that a value was read from, with these fields. An empty one is written only if it was read. */
function nodeFor(value: object, fields: Node): Node {
  const read = (value as { [NODE]?: Node })[NODE] ?? {};
  const isEmpty = (field: unknown): boolean =>
    field === "" || (isPlainMap(field) && Object.keys(field).length === 0);
  const kept = Object.entries(fields).filter(
    ([key, field]) => key === "unit" || key === "name" || key in read || !isEmpty(field),
  );
  return { ...read, ...Object.fromEntries(kept) };
}

/** Builds a value, or leaves the node in the tree with a warning. */
function readOrKeep<T extends object>(node: Node, ctx: SerializationContext, build: () => T): T {
  try {
    if (!isPlainMap(node)) throw new ConversionError("bad-table", "it is not a map");
    return mark(build(), NODE, node);
  } catch (error) {
    if (!isAsdfError(error)) throw error;
    ctx.warn("unconverted-node", `left as a tagged node, since ${error.reason}`);
    return node as T;
  }
}

function objectsIn(list: unknown): object[] {
  if (Array.isArray(list) && list.every((item) => typeof item === "object" && item !== null)) return list;
  throw new ConversionError("bad-table", "its columns are not a list of columns");
}

function columnNode(column: AnyColumn, _tag: string, ctx: SerializationContext): Node | Promise<Node> {
  const { name, content, unit, description, meta } = column;
  if (RaggedArray.is(content)) return raggedNode(column, content, ctx);
  if (!NDArray.is(content) && !isQuantity(content) && !isAngle(content)) {
    const reason = `the column ${name} is not an array or a quantity, so it can stand only in an astropy table (standard 1.1.0 and later), with no unit, description or meta of its own`;
    throw new ConversionError("unwritable-column", reason);
  }
  return nodeFor(column, { name, data: column.data, unit: unit && asText(unit, ctx), description, meta });
}

/** No tag has rows of differing lengths, so the column holds their lengths, and its meta their values end to end. */
async function raggedNode(column: AnyColumn, rows: RaggedArray, ctx: SerializationContext): Promise<Node> {
  const { name, unit, description, meta } = column;
  const { values, lengths } = await joinRows(rows);
  ctx.warn(
    "python-differs",
    `Python reads the variable-length column ${name} as its rows' lengths, with their values in meta["${RAGGED}"]`,
  );
  return nodeFor(column, {
    name,
    data: NDArray.from(lengths),
    unit: unit && asText(unit, ctx),
    description,
    meta: { ...meta, [RAGGED]: values },
  });
}

function raggedColumn(node: Node, lengths: NDArray): AnyColumn {
  const { [RAGGED]: values, ...meta } = node.meta as Node;
  if (!NDArray.is(values) || values.ndim !== 1 || lengths.ndim !== 1 || lengths.datatype !== "uint32") {
    throw new ConversionError(
      "bad-column",
      `its ${RAGGED} are not a row of values, with a uint32 length for each cell`,
    );
  }
  let rows: RaggedArray | undefined;
  const readRows = async (start: number, stop: number): Promise<NDArray[]> => {
    if (!rows) {
      const counts = (await lengths.read()).data as Uint32Array;
      const total = counts.reduce((sum, count) => sum + count, 0);
      if (total !== values.size) {
        throw new ConversionError(
          "bad-column",
          `the rows of the column ${node.name} have ${total} values, but ${values.size} are stored`,
        );
      }
      rows = splitRows(values, counts);
    }
    return rows.rows(start, stop);
  };
  const content = new RaggedArray({
    length: lengths.size,
    datatype: values.datatype,
    limits: values.limits,
    readRows,
  });
  return new Column(String(node.name), content, { ...optionsOf(node, "unit", "description"), meta });
}

/** A column's unit must be text, but a defined unit is written as a map, and so was a magnitude before 1.6.0. */
function asText(unit: ColumnUnit, ctx: SerializationContext): ColumnUnit {
  if (typeof unit === "string") return unit;
  const { definition } = unit as { definition?: ColumnUnit | null };
  if (definition !== undefined) return definition === null ? `'${unit}'` : asText(definition, ctx);
  const isOld = ctx.version < "1.6.0" || getTag(unit)?.endsWith("magunit-1.0.0");
  return isOld && /^\s*mag\s*\(/.test(String(unit)) ? String(unit) : unit;
}

function entryFor(column: AnyColumn): unknown {
  const { content } = column;
  // The column tag wants a letter in the name. The table's own list of names takes any.
  const isBare = BARE in column || !/[A-Za-z_]/.test(column.name);
  const needsTag = RaggedArray.is(content) || (NDArray.is(content) && !isBare);
  return isDescribed(column) || needsTag ? column : content;
}

function astropyTableNode(table: Table, _tag: string, ctx: SerializationContext): Node {
  const { columns, columnNames: colnames, qtable, meta } = table;
  for (const { name, data } of qtable ? columns.filter(becomesFloat) : []) {
    const reason = `a QTable turns the ${data.datatype} column ${name} into floats, since it has a unit`;
    ctx.warn("python-differs", `${reason}; make the table with qtable: false`);
  }
  return nodeFor(table, { colnames, columns: columns.map(entryFor), qtable, meta });
}

export const columnConverter: Converter<AnyColumn, Node> = {
  tags: [standardTag("*/column", "*")],
  types: [Column],
  canConvert: Column.is,
  toTree: columnNode,
  fromTree: (node, _tag, ctx) =>
    readOrKeep(node, ctx, () => {
      if (!NDArray.is(node.data)) throw new ConversionError("bad-column", "its data is not an ndarray");
      for (const key of ["name", "unit", "description"]) {
        if (Array.isArray(node[key]) || isPlainMap(node[key]))
          throw new ConversionError("bad-column", `its ${key} is not text`);
      }
      if (isPlainMap(node.meta) && RAGGED in node.meta) return raggedColumn(node, node.data);
      return new Column(String(node.name), node.data, optionsOf(node, "unit", "description"));
    }),
};

export const standardTableConverter: Converter<Table, Node> = {
  tags: [standardTag("*/table", "*")],
  types: [Table],
  canConvert: Table.is,
  toTree: (table) =>
    nodeFor(table, { columns: table.columns, meta: table.meta, colnames: undefined, qtable: undefined }),
  fromTree: (node, _tag, ctx) =>
    readOrKeep(node, ctx, () => {
      const columns = objectsIn(node.columns);
      if (!columns.every(Column.is))
        throw new ConversionError("bad-table", "not all of its columns are tagged columns");
      return new Table(columns, optionsOf(node, "qtable"));
    }),
};

export const astropyTableConverter: Converter<Table, Node> = {
  tags: ["tag:astropy.org:astropy/table/table-*"],
  types: [Table],
  canConvert: Table.is,
  selectTag(table, [tag]) {
    // The newest schema lists the tags that a column may have, and leaves out the angles. Only the oldest lets
    // through a node that has no `value`, such as a representation of coordinates.
    const others = table.columns
      .map(entryFor)
      .filter((entry) => isPlainMap(entry) && !LISTED_IN_NEWEST.test(getTag(entry) ?? ""));
    if (others.length === 0 || tag !== astropyTag("table/table", "1.3.0")) return tag;
    return astropyTag("table/table", others.every((entry) => "value" in (entry as Node)) ? "1.2.0" : "1.0.0");
  },
  toTree: astropyTableNode,
  fromTree: (node, _tag, ctx) =>
    readOrKeep(node, ctx, () => {
      const [entries, names] = [objectsIn(node.columns), node.colnames];
      if (
        !Array.isArray(names) ||
        names.length !== entries.length ||
        names.some((name) => typeof name !== "string")
      ) {
        throw new ConversionError("bad-table", "it does not have one name for each column");
      }
      const columns = entries.map((entry, index) =>
        Column.is(entry) ? named(names[index], entry) : mark(named(names[index], entry), BARE, true),
      );
      return new Table(columns, { qtable: false, ...optionsOf(node, "qtable") });
    }),
};

function optionsOf(
  node: Node,
  ...names: (keyof (ColumnOptions & TableOptions))[]
): ColumnOptions & TableOptions {
  if (node.meta === null) throw new ConversionError("bad-table", "its meta is null");
  return Object.fromEntries(
    ["meta", ...names].filter((name) => name in node).map((name) => [name, node[name]]),
  );
}
