import type { UnitLike } from "@asdf-ts/ext-units";
import type { Model } from "../engine/model.ts";
import { inUnit, withUnit } from "../engine/units.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";

/** A model of plain numbers, with an entry in `units` for each input. */
function formula(
  units: (UnitLike | undefined)[],
  outputs: number,
  apply: (point: number[]) => number[],
): Model {
  return {
    inputs: units.length,
    outputs,
    emit(graph, values) {
      const plain = values.map((value, axis) => inUnit(graph, value, units[axis]));
      return graph.mapPoints(apply, plain, outputs);
    },
  };
}

const PLAIN = undefined;

/** Two direction cosines, and the third that goes with them. */
const direction = (alpha: number, beta: number): number[] => [
  alpha,
  beta,
  Math.sqrt(1 - alpha * alpha - beta * beta),
];

async function triple(reader: NodeReader, key: string, unit?: string): Promise<number[]> {
  const { data } = await reader.array(key, { unit });
  if (data.length !== 3) throw reader.error(`${key} must be three numbers`);
  return [...data];
}

/** The index of refraction at a wavelength in micrometres, by Sellmeier's equation. */
async function sellmeier(reader: NodeReader): Promise<(wavelength: number) => number> {
  const [b, c] = [await triple(reader, "B_coef"), await triple(reader, "C_coef", "um2")];
  return (wavelength) =>
    Math.sqrt(b.reduce((sum, weight, k) => sum + weight / (1 - c[k] / wavelength ** 2), 1));
}

function celsius(reader: NodeReader, key: string): number {
  const { value, unit } = reader.quantity(key);
  return unit ? unit.to("deg_C", value, "temperature") : value - 273.15;
}

/** The index of air at a pressure in atmospheres. */
function air(wavelength: number, temperature: number, pressure: number): number {
  const square = wavelength * wavelength;
  // 5540 is what gwcs and JWST's pipeline use. Kohlrausch's formula has 25540.
  const standard = 6432.8 + (2949810 * square) / (146 * square - 1) + (5540 * square) / (41 * square - 1);
  return 1 + (standard * 1e-8 * pressure) / (1 + (temperature - 15) * 0.0034785);
}

export const family: Family = {
  grating_equation(reader) {
    const { value, unit } = reader.quantity("groove_density");
    const grooves = value * reader.number("order");
    const length = unit?.pow(-1);
    if (reader.choice("output", ["wavelength", "angle"]) === "angle") {
      return formula([length, PLAIN, PLAIN], 3, ([wavelength, alpha, beta]) =>
        direction(alpha - grooves * wavelength, -beta),
      );
    }
    const model = formula([PLAIN, PLAIN], 1, ([alphaIn, alphaOut]) => [(alphaIn + alphaOut) / grooves]);
    return { ...model, emit: (graph, values) => [withUnit(model.emit(graph, values)[0], length)] };
  },
  snell3d: () =>
    formula([PLAIN, PLAIN, PLAIN, PLAIN], 3, ([n, alpha, beta]) => direction(alpha / n, beta / n)),
  async sellmeier_glass(reader) {
    const index = await sellmeier(reader);
    return formula(["um"], 1, ([wavelength]) => [index(wavelength)]);
  },
  // The glass is measured against air at one temperature and pressure, and used at another.
  async sellmeier_zemax(reader) {
    const index = await sellmeier(reader);
    const [[d0, d1, d2], [e0, e1, resonance]] = [
      await triple(reader, "D_coef"),
      await triple(reader, "E_coef"),
    ];
    const [used, measured] = [celsius(reader, "temperature"), celsius(reader, "ref_temperature")];
    const [pressure, measuredPressure] = [reader.number("pressure"), reader.number("ref_pressure")];
    const warmer = used - measured;
    return formula(["um"], 1, ([wavelength]) => {
      const [airUsed, airMeasured] = [
        air(wavelength, used, pressure),
        air(wavelength, measured, measuredPressure),
      ];
      const relative = (wavelength * airUsed) / airMeasured;
      const n = index(relative);
      const drift = d0 + warmer * (d1 + warmer * d2) + (e0 + e1 * warmer) / (relative ** 2 - resonance ** 2);
      return [(n * airMeasured + ((n * n - 1) / (2 * n)) * warmer * drift) / airUsed];
    });
  },
};
