// Prints a file of one of the shapes: make-shape.js SHAPE COUNT asdf|json
import { loads, NDArray } from "asdf-ts";
import { SHAPES } from "./shapes.ts";

const [shape, count, form] = process.argv.slice(2);
const bytes = await SHAPES[shape](Number(count));

function plain(_key: string, value: unknown): unknown {
  return NDArray.is(value) ? { datatype: value.datatype, shape: value.shape, data: [0.5, 1, 2] } : value;
}

process.stdout.write(form === "json" ? JSON.stringify(await loads(bytes, { onWarning() {} }), plain) : bytes);
