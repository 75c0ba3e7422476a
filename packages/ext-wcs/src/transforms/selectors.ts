import { getTag } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { compose, type Emit, indices, inversesOf, type Model, remap } from "../engine/model.ts";
import { select } from "../engine/select.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";
import { entry, isNumber, type NumberArray } from "../nodes/values.ts";

/** Each distinct text of an array of labels, in order. Its label is its place here, counted from 1. */
async function textLabels(mapper: unknown): Promise<{ texts: string[]; all: string[] } | undefined> {
  if (!NDArray.is(mapper) || typeof mapper.datatype === "string") return undefined;
  const all = (await mapper.read()).data as string[];
  return { texts: [...new Set(all)].filter((text) => text !== "").sort(), all };
}

/** The label of the nearest pixel of a mask, or 0 off it. */
async function maskMapper(reader: NodeReader): Promise<Model> {
  const mapper = reader.get("mapper");
  const labels = await textLabels(mapper);
  const mask: Pick<NumberArray, "data" | "shape"> = labels
    ? { data: Float64Array.from(labels.all, (text) => labels.texts.indexOf(text) + 1), shape: mapper.shape }
    : await reader.array("mapper");
  if (mask.shape.length !== 2) throw reader.error(`mapper must have two axes, not the shape [${mask.shape}]`);
  const [height, width] = mask.shape;
  const labelAt = (x: number, y: number): number => {
    const [column, row] = [Math.floor(x + 0.5), Math.floor(y + 0.5)];
    return column >= 0 && column < width && row >= 0 && row < height ? mask.data[row * width + column] : 0;
  };
  return { inputs: 2, outputs: 1, emit: (graph, [x, y]) => [graph.map(labelAt, x, y)] };
}

/** The key picks a transform, by a value that it is near or a range that it is in, and that gives the label. */
async function keyedMapper(reader: NodeReader, keyOf: Model | undefined): Promise<Model> {
  const { data, shape } = await reader.array(["mapper", "labels"]);
  const models = await reader.models(["mapper", "models"]);
  if (shape[0] !== models.length) throw reader.error("it must have a model for each label");
  const tolerance = reader.number("atol", { fallback: 1e-8 });
  const fits = (key: number, k: number): boolean =>
    shape.length === 2
      ? key > data[2 * k] && key < data[2 * k + 1]
      : Math.abs(data[k] - key) <= tolerance + 1e-5 * Math.abs(key);
  const chosen = select(new Map(models.entries()), 0);
  const emit: Emit = (graph, values) => {
    graph.budget.spend(models.length / 50);
    const [key] = keyOf?.emit(graph, values) ?? values;
    return chosen.emit(graph, [graph.map((x) => models.findLastIndex((_, k) => fits(x, k)), key), ...values]);
  };
  return { inputs: chosen.inputs - 1, outputs: 1, emit };
}

function regions(
  reader: NodeReader,
  mapper: Model,
  labels: number[],
  parts: Model[],
  otherwise: number,
): Model {
  const chosen = select(new Map(parts.map((part, k) => [labels[k], part])), otherwise);
  if (mapper.inputs !== chosen.inputs - 1 || mapper.outputs !== 1) {
    throw reader.error("its label mapper must take the inputs of its transforms, and give one label");
  }
  return {
    inputs: mapper.inputs,
    outputs: chosen.outputs,
    emit: (graph, values) => chosen.emit(graph, [...mapper.emit(graph, values), ...values]),
    inverse() {
      const inverses = inversesOf([mapper, ...parts]);
      return inverses && regions(reader, inverses[0], labels, inverses.slice(1), Number.NaN);
    },
  };
}

export const family: Family = {
  async label_mapper(reader) {
    const mapper = reader.get("mapper");
    const names = reader.get("inputs");
    let keyOf =
      reader.get("inputs_mapping") == null ? undefined : await reader.model(reader.get("inputs_mapping"));
    // The mapping need not mention the inputs that follow the last one it picks.
    if (keyOf && names?.length > keyOf.inputs)
      keyOf = compose(remap(indices(keyOf.inputs), names.length), keyOf);
    if (entry(mapper, "models")) return keyedMapper(reader, keyOf);
    const isTransform = getTag(mapper) && !NDArray.is(mapper);
    const model = isTransform ? await reader.model(mapper) : await maskMapper(reader);
    return { ...(keyOf ? compose(keyOf, model) : model), inverse: undefined };
  },
  async regions_selector(reader) {
    const mapper = await reader.model(reader.get("label_mapper"));
    const parts = await reader.models(["selector", "transforms"]);
    const { texts = [] } = (await textLabels(reader.get(["label_mapper", "mapper"]))) ?? {};
    const labels = reader
      .list(["selector", "labels"])
      .map((label) => (isNumber(label) ? Number(label) : texts.indexOf(label) + 1 || -1));
    if (labels.length !== parts.length) throw reader.error("it must have a transform for each label");
    const otherwise = reader.number("undefined_transform_value", { fallback: Number.NaN });
    return regions(reader, mapper, labels, parts, otherwise);
  },
};
