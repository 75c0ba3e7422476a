import { isPlainMap } from "@asdf-ts/core";
import type { Unit } from "@asdf-ts/ext-units";
import { simpleBox, UNBOUNDED } from "../engine/box.ts";
import { type Box, counted, type Interval, indices, type Model, namesOf } from "../engine/model.ts";
import { select } from "../engine/select.ts";
import { inUnit } from "../engine/units.ts";
import type { NodeReader } from "./reader.ts";
import { entry, isNumber, splitQuantity } from "./values.ts";

type Bounds = readonly [low: unknown, high: unknown];

/** The bounding box of a node, in any of its forms. */
export function readBox(reader: NodeReader, model: Model): Box | undefined {
  const box = reader.get("bounding_box");
  const domain = reader.get("domain");
  if (entry(box, "cbbox")) return compoundBox(reader, model);
  if (box != null) return boxOf(reader, model, box);
  // The first two versions of the tags have a `domain`, in the inputs' order. Later, polynomials took the word.
  if (!Array.isArray(domain) || !isPlainMap(domain[0])) return undefined;
  return fromBounds(
    reader,
    model,
    domain.map((axis) => [entry(axis, "lower"), entry(axis, "upper")]),
  );
}

/** The input that a name or a number stands for. */
export function inputIndex(reader: NodeReader, model: Model, key: unknown): number {
  const names = namesOf(model);
  const index = typeof key === "number" ? key : names.indexOf(String(key));
  if (index in names) return index;
  throw reader.error(`${JSON.stringify(key)} is not one of the inputs, which are ${names.join(", ")}`);
}

function boxOf(reader: NodeReader, model: Model, box: unknown): Box {
  // A plain list is in C order: the last input comes first.
  if (Array.isArray(box)) return fromBounds(reader, model, Array.isArray(box[0]) ? box.toReversed() : [box]);
  const intervals = entry(box, "intervals");
  if (!isPlainMap(intervals)) throw reader.error("its bounding box has no intervals");
  const bounds: unknown[] = indices(model.inputs).map(() => [null, null]);
  for (const [name, interval] of Object.entries(intervals))
    bounds[inputIndex(reader, model, name)] = interval;
  return fromBounds(reader, model, bounds);
}

function fromBounds(reader: NodeReader, model: Model, bounds: unknown[]): Box {
  if (bounds.length !== model.inputs) {
    throw reader.error(
      `its bounding box has ${counted(bounds.length, "interval")} for ${counted(model.inputs, "input")}`,
    );
  }
  const units: (Unit | undefined)[] = [];
  const intervals = bounds.map((pair, axis): Interval => {
    const ends = Array.isArray(pair) ? (pair as unknown as Bounds).map(splitQuantity) : [];
    if (ends.length !== 2 || !ends.every(({ value }) => value == null || isNumber(value))) {
      throw reader.error("each interval of its bounding box must be two numbers");
    }
    if (ends.every(({ value }) => value == null)) return UNBOUNDED;
    const unit = ends[0].unit ?? ends[1].unit;
    units[axis] = unit;
    const [low, high] = ends.map(
      (end, side) => Number(end.value ?? UNBOUNDED[side]) * (end.unit?.to(unit as Unit) ?? 1),
    );
    return [low, high];
  });
  return boxInUnits(intervals, units);
}

/** A box whose intervals are each in a unit, or are plain numbers. */
export function boxInUnits(intervals: Interval[], units: (Unit | undefined)[]): Box {
  const { gate } = simpleBox(intervals);
  return {
    intervals,
    gate(graph, values, slack) {
      const converted = values.map((value, axis) =>
        units[axis] ? inUnit(graph, value, units[axis]) : value,
      );
      return gate(graph, converted, slack);
    },
  };
}

/** A box for each value of some inputs, such as a spectral order. */
function compoundBox(reader: NodeReader, model: Model): Box {
  const selectors = reader
    .list(["bounding_box", "selector_args"])
    .map((selector) => inputIndex(reader, model, entry(selector, "argument")));
  const entries = reader.list(["bounding_box", "cbbox"]);
  const keys: unknown[][] = entries.map((one) => [entry(one, "key")].flat());
  const boxes = entries.map((one) => boxOf(reader, model, entry(one, "bbox")));
  const choose = (point: number[]): number[] => [
    keys.findIndex((key) => selectors.every((axis, k) => Number(key[k]) === point[axis])),
  ];
  return {
    gate(graph, values, slack) {
      const gates = boxes.map(
        (box): Model => ({
          inputs: model.inputs,
          outputs: 1,
          emit: (inner, own) => [box.gate(inner, own, slack)],
        }),
      );
      return select(new Map(gates.entries())).emit(graph, [
        ...graph.mapPoints(choose, values, 1),
        ...values,
      ])[0];
    },
  };
}
