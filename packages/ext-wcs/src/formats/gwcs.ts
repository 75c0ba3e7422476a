import { FormatError, isAsdfError, type Tree } from "@asdf-ts/core";
import { Time } from "@asdf-ts/ext-units";
import { counted, indices, MAX_AXES, type Model } from "../engine/model.ts";
import { readSkyFrame } from "../nodes/sky.ts";
import { entry, kindOf } from "../nodes/values.ts";
import { type Axis, type Frame, UNNAMED_AXIS } from "../system/frame.ts";
import type { Pipeline } from "../system/system.ts";
import { Loader, type LoadOptions } from "../transforms/load.ts";

/** Reads a `wcs` node of gwcs, or of the ASDF standard's first versions. */
export async function readGwcs(node: Tree, options: LoadOptions): Promise<Pipeline> {
  const { file, path = [] } = options.place ?? {};
  const refuse = (code: string, reason: string, ...keys: unknown[]): FormatError =>
    new FormatError(code, reason, { file, path: [...path, "steps", ...keys] });
  if (!Array.isArray(node.steps) || node.steps.length < 2)
    throw refuse("bad-wcs", "a WCS needs two frames or more");

  const loader = new Loader(node, options);
  const steps: Model[] = [];
  for (const [index, step] of node.steps.slice(0, -1).entries()) {
    if (entry(step, "transform") == null)
      throw refuse("bad-wcs", "this step has no transform to the next", index);
    const model = await loader.load(step.transform);
    const given = steps.at(-1)?.outputs ?? model.inputs;
    if (given !== model.inputs) {
      const reason = `the transform takes ${counted(model.inputs, "value")}, but the one before gives ${given}`;
      throw refuse("wrong-axis-count", reason, index, "transform");
    }
    steps.push(index === 0 && !model.box ? { ...model, box: model.impliedBox } : model);
  }
  const frames = node.steps.map((step, index) => {
    try {
      return readFrame(
        entry(step, "frame"),
        steps[index]?.inputs ?? steps[index - 1].outputs,
        index === steps.length,
      );
    } catch (error) {
      throw isAsdfError(error) ? error.at({ file, path: [...path, "steps", index, "frame"] }) : error;
    }
  });
  const size = Array.isArray(node.pixel_shape) ? node.pixel_shape.map(Number) : undefined;
  const clock = partsOf(entry(node.steps.at(-1), "frame")).find((part) => kindOf(part) === "temporal_frame");
  const epoch = entry(clock, "reference_frame");
  return { frames, steps, size, node, epoch: Time.is(epoch) ? epoch : undefined };
}

/**
 * A frame for `count` values. JWST passes a slit or an order along beside the axes that its frames name,
 * and is loose about the frames on the way, so only a last frame with too many axes is refused.
 */
function readFrame(node: unknown, count: number, isLast: boolean): Frame {
  const axes: Axis[] = indices(count).map(() => UNNAMED_AXIS);
  if (typeof node === "string") return { name: node, axes };
  let sky: Frame["sky"];
  let next = 0;
  for (const part of partsOf(node)) {
    const isSky = kindOf(part) === "celestial_frame";
    const order = orderOf(part, next, isSky ? 2 : undefined);
    next += order.length;
    const isSound = order.every((axis) => axis in axes);
    if (isLast && !isSound) {
      throw new FormatError(
        "wrong-axis-count",
        `the frame has the axes [${order}], but is given ${counted(count, "value")}`,
      );
    }
    for (const [own, axis] of order.entries()) if (axis in axes) axes[axis] = readAxis(part, own, isSky);
    if (isSky && isSound && order.length >= 2) {
      sky ??= {
        longitude: order[0],
        latitude: order[1],
        frame: readSkyFrame(entry(part, "reference_frame")),
      };
    }
  }
  return { name: String(entry(node, "name") ?? ""), axes, ...(sky && { sky }) };
}

/** The simple frames in one that may be composite. */
function partsOf(node: unknown): unknown[] {
  const parts = [node];
  for (let index = 0, opened = 0; index < parts.length; ) {
    const inner = entry(parts[index], "frames");
    if (!Array.isArray(inner)) index++;
    else if (++opened + inner.length > MAX_AXES)
      throw new FormatError("bad-wcs", "the frame has too many parts");
    else parts.splice(index, 1, ...inner);
  }
  return parts;
}

/** Which value each of a frame's own axes is. */
function orderOf(part: unknown, start: number, length?: number): number[] {
  const order = entry(part, "axes_order");
  if (Array.isArray(order)) return order.map(Number);
  const usual = kindOf(part) === "frame2d" ? 2 : 1;
  const count = length ?? entry(part, "unit")?.length ?? (entry(part, "axes_names")?.length || usual);
  return indices(count).map((axis) => start + axis);
}

function readAxis(part: unknown, own: number, isSky: boolean): Axis {
  const text = (key: string, fallback: string): string => String(entry(entry(part, key), own) ?? fallback);
  const isStokes = kindOf(part) === "stokes_frame";
  return {
    name: text("axes_names", isStokes ? "stokes" : ""),
    unit: text("unit", isSky ? "deg" : ""),
    physicalType: text("axis_physical_types", isStokes ? "phys.polarization.stokes" : ""),
  };
}
