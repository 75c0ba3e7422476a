import type { TreePath } from "../base/path.ts";
import { listContributions } from "../config/contributions.ts";
import type { CommonOptions } from "../config/settings.ts";
import { accessOf } from "../tree/access.ts";
import { CONVENTIONS, type FoundData, type FoundModel, type Model, type TreeValue } from "./model.ts";
import type { TreePlace } from "./parts.ts";
import { arrayIn, type Meaning, Survey } from "./survey.ts";

/** The node of each array that a model has made, so that the array leads back to its model. */
const makers = new WeakMap<object, unknown>();

export async function listModels(
  file: object,
  options: CommonOptions,
  depth?: number,
): Promise<FoundModel[]> {
  const { meanings, view } = await Survey.of(file, options, depth);
  return [...meanings.values()].map(({ place, model, failure }) => {
    const node = view.original(place.value);
    return { ...model, ...(failure !== undefined && { failure }), path: place.path, node };
  });
}

export async function locateData(
  file: object,
  value: unknown,
  options: CommonOptions,
): Promise<FoundData | undefined> {
  const survey = await Survey.of(file, options);
  const places = [...survey.places.values()];
  if (value === undefined) return mainData(survey, places);
  const maker = makers.get(Object(value));
  const place = survey.places.get(survey.view.shown(maker ?? value));
  if (!place) return undefined;
  const isData =
    !maker && arrayIn(value) !== undefined && modelOf(survey.meanings.get(place.value))?.array === undefined;
  if (isData) return dataAt(survey, survey.places.get(arrayIn(value)) ?? place);
  const found = await mainData(
    survey,
    places.filter((one) => lineageOf(one).includes(place)),
  );
  return found && maker ? { ...found, array: value } : found;
}

/** The one rule for the main data among some places. `findData` states it. */
async function mainData(survey: Survey, places: TreePlace[]): Promise<FoundData | undefined> {
  for (const place of places) {
    const model = modelOf(survey.meanings.get(place.value));
    if (model?.array !== undefined) return dataOfModel(survey, place, model);
  }
  // An array in a quantity or an HDU ranks where that stands.
  const arrays = [...new Set(places.flatMap(({ value }) => survey.places.get(arrayIn(value)) ?? []))];
  const isNamedData = (place: TreePlace): boolean => pathOfArray(place).at(-1) === "data";
  const ordered = [...arrays.filter(isNamedData), ...arrays.filter((place) => !isNamedData(place))];
  const images = ordered.filter(({ value }) => planeSize(value) > 0);
  const spectra = ordered.filter(({ value }) => isNumeric(value) && planeSize(value) === 0);
  for (const place of [...images, ...spectra]) {
    const found = await dataAt(survey, place);
    if (found.wcs !== undefined && (planeSize(found.array) > 0 || images.length === 0)) return found;
  }
  const largest = images.reduce(
    (best, one) => (planeSize(one.value) > planeSize(best.value) ? one : best),
    images[0],
  );
  const chosen = largest ?? ordered.at(0);
  return chosen && dataAt(survey, chosen);
}

function modelOf(meaning: Meaning | undefined): Model | undefined {
  if (meaning?.failure !== undefined) throw meaning.failure;
  return meaning?.model;
}

function isNumeric({ datatype, ndim, size }: TreeValue): boolean {
  return typeof datatype === "string" && ndim > 0 && size > 0;
}

/** The pixels in the last two axes of an array of numbers, or 0 if it is no image. */
function planeSize(array: TreeValue): number {
  return isNumeric(array) && array.ndim >= 2 ? array.shape.at(-1) * array.shape.at(-2) : 0;
}

function lineageOf(place: TreePlace): TreePlace[] {
  const lineage: TreePlace[] = [];
  for (let step: TreePlace | undefined = place; step; step = step.parent) lineage.push(step);
  return lineage;
}

/** A quantity or a time is an array itself, so the path ends at it and not at its `value`. */
function pathOfArray({ value, path, parent }: TreePlace): TreePath {
  return parent && accessOf(parent.value)?.slice && arrayIn(parent.value) === value ? parent.path : path;
}

async function dataOfModel(survey: Survey, node: TreePlace, model: Model): Promise<FoundData> {
  const array = arrayIn(model.array);
  const place = survey.places.get(array);
  if (!place) makers.set(array, survey.view.original(node.value));
  const { summary, wcs, flags, unit = accessOf(model.array)?.unit } = model;
  const found = { path: place ? pathOfArray(place) : node.path, array, summary, unit, wcs, flags };
  return place ? withConventions(survey, place, found) : found;
}

/** An array that is on the grid of a model's array shares its WCS and its flags. */
async function dataAt(survey: Survey, place: TreePlace): Promise<FoundData> {
  const array = arrayIn(place.value);
  const wrapper = place.parent && arrayIn(place.parent.value) === array ? place.parent : place;
  const found: FoundData = {
    path: pathOfArray(place),
    array,
    unit: accessOf(wrapper.value)?.unit || undefined,
  };
  for (const above of lineageOf(place)) {
    const model = modelOf(survey.meanings.get(above.value));
    if (model?.array === undefined) continue;
    const own = arrayIn(model.array);
    if (own === array) return dataOfModel(survey, above, model);
    if (planeSize(array) === 0 || String(array.shape.slice(-2)) !== String(own.shape?.slice(-2))) continue;
    return withConventions(survey, place, { ...found, wcs: model.wcs, flags: model.flags });
  }
  return withConventions(survey, place, found);
}

async function withConventions(survey: Survey, place: TreePlace, found: FoundData): Promise<FoundData> {
  survey.conventions ??= await listContributions(CONVENTIONS, survey.options);
  for (const convention of survey.conventions) {
    const { unit, wcs, flags } = (await survey.ask(convention, place, place)) ?? {};
    // Flags that have names win over flags that have none.
    found = {
      ...found,
      unit: found.unit ?? unit,
      wcs: found.wcs ?? wcs,
      flags: (!found.flags?.names && flags?.names ? flags : found.flags) ?? flags,
    };
  }
  return found;
}
