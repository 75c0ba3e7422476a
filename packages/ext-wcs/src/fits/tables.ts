import { FormatError } from "@asdf-ts/core";
import { compose, indices, type Model, onAxes, reversible, translate } from "../engine/model.ts";
import { solved } from "../engine/solve.ts";
import { interpolate, isMonotonic, locate } from "../math/interpolation.ts";
import { type NumberArray, readNumbers } from "../nodes/values.ts";
import type { Keywords } from "./keywords.ts";

/** The axes whose values are looked up in a table (-TAB, in section 6 of Paper III). Some may share one. */
export async function tableModels(keywords: Keywords, count: number): Promise<Model[]> {
  const groups = new Map<string, number[]>();
  for (const axis of indices(count)) {
    if (
      keywords
        .text(`CTYPE${axis + 1}`)
        .slice(4)
        .toUpperCase() !== "-TAB"
    )
      continue;
    const [, version = 1, , place = 1] = keywords.parameters(axis);
    const table = `${keywords.text(`PS${axis + 1}_0`)} ${version} ${keywords.text(`PS${axis + 1}_1`)}`;
    const axes = groups.get(table) ?? [];
    if (!(place - 1 in indices(count)) || place - 1 in axes)
      throw badTable(axis, "its own place in the table");
    axes[place - 1] = axis;
    groups.set(table, axes);
  }
  const models: Model[] = [];
  for (const axes of groups.values()) models.push(onAxes(await tableModel(keywords, axes), axes, count));
  return models;
}

function badTable(axis: number, need: string): FormatError {
  return new FormatError("bad-wcs", `axis ${axis + 1} is a -TAB axis, and needs ${need}`);
}

/** The cell of the table's only row, in the column that `PSi_m` names. */
async function readCell(keywords: Keywords, axis: number, m: number): Promise<NumberArray> {
  const [extension, name] = [0, m].map((number) => keywords.text(`PS${axis + 1}_${number}`));
  const table = keywords.extension(extension, keywords.parameters(axis)[1] ?? 1).data;
  const columns: { name: string; data: unknown }[] = Object(table).columns ?? [];
  const column = columns.find((one) => one.name.toUpperCase() === name.toUpperCase());
  if (!column) throw badTable(axis, `a column "${name}" in the HDU ${extension}`);
  const { data, shape, unit } = await readNumbers(column.data, `the column ${name}`);
  if (shape[0] !== 1) throw badTable(axis, `a table of one row, not ${shape[0]}`);
  return { data, shape: shape.slice(1), unit };
}

async function tableModel(keywords: Keywords, axes: number[]): Promise<Model> {
  const [first] = axes.filter((axis) => axis >= 0);
  const { data, shape } = await readCell(keywords, first, 1);
  const grid = axes.length === 1 ? [data.length] : shape.slice(0, -1);
  if (
    grid.length !== axes.length ||
    (axes.length > 1 && shape.at(-1) !== axes.length) ||
    axes.includes(undefined as never)
  ) {
    throw badTable(first, `coordinates for ${axes.length} axes, not an array of the shape [${shape}]`);
  }
  const lengths = grid.toReversed();
  const vectors: Float64Array[] = [];
  for (const [m, axis] of axes.entries()) {
    const counting = Float64Array.from(indices(lengths[m]), (index) => index + 1);
    vectors.push(keywords.text(`PS${axis + 1}_2`) ? (await readCell(keywords, axis, 2)).data : counting);
    if (vectors[m].length !== lengths[m] || !isMonotonic(vectors[m], { strictly: false })) {
      throw badTable(axis, `an index of ${lengths[m]} values in order`);
    }
  }
  const references = axes.map((axis) => keywords.number(`CRVAL${axis + 1}`) ?? 0);
  const planes = axes.map((_, m) => data.filter((__, index) => index % axes.length === m));
  return compose(translate(references), toIndices(vectors), fromIndices(planes, grid));
}

/** A table reaches half a step beyond its ends. */
const inTable = (index: number, length: number): number =>
  index >= -0.5 && index <= length - 0.5 ? index : Number.NaN;

function toIndices(vectors: Float64Array[]): Model {
  return reversible(
    vectors.length,
    vectors.length,
    (graph, values) =>
      vectors.map((vector, m) => graph.map((x) => inTable(locate(vector, x), vector.length), values[m])),
    (graph, values) =>
      vectors.map((vector, m) =>
        graph.map((k) => interpolate(vector, [vector.length], [inTable(k, vector.length)]), values[m]),
      ),
  );
}

function fromIndices(planes: Float64Array[], grid: number[]): Model {
  const formula = (point: number[]): number[] =>
    planes.map((plane) => interpolate(plane, grid, point.toReversed()));
  const model: Model = {
    inputs: planes.length,
    outputs: planes.length,
    emit: (graph, values) => graph.mapPoints(formula, values, planes.length),
  };
  const isSorted = planes.length === 1 && isMonotonic(planes[0], { strictly: false });
  const search: Model = {
    ...model,
    emit: (graph, [value]) => [graph.map((x) => locate(planes[0], x), value)],
  };
  const middle = grid.map((length) => (length - 1) / 2).reverse();
  return { ...model, inverse: () => (isSorted ? search : solved(model, middle)) };
}
