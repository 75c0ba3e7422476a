import { type Converter, type SerializationContext, standardTag, UsageError } from "@asdf-ts/core";
import { spellGeneric, spellLogarithm, spellVOUnit } from "../unit/spell.ts";
import { meaningOf, Unit, unitInScope } from "../unit/unit.ts";
import { expectMap, reading, sourceOf, unchangedNode } from "./source.ts";

const UNIT_TAG = standardTag("unit/unit", "1.0.0");
const DEFUNIT_TAG = standardTag("unit/defunit", "1.0.0");
export const GENERIC_UNIT_TAG = "tag:astropy.org:astropy/units/unit-1.0.0";
const MAGUNIT_TAG_PREFIX = "tag:astropy.org:astropy/units/magunit-";

/** The units that each file defines. Every read has a settings object of its own. */
const definitionsByRead = new WeakMap<object, Map<string, Unit>>();

/** Magnitudes that are written as `mag(AB)` in the generic spelling, because a map may not stand there. */
const forcedToText = new WeakSet<Unit>();

function definitionsOf({ settings }: SerializationContext): Map<string, Unit> {
  const definitions = definitionsByRead.get(settings) ?? new Map();
  definitionsByRead.set(settings, definitions);
  return definitions;
}

/** The unit that stands under a key: one that was tagged, or plain text. */
export function readUnit(node: unknown, ctx: SerializationContext): Unit {
  if (Unit.is(node)) return node;
  if (typeof node === "string") return unitInScope(node, definitionsOf(ctx));
  throw new UsageError("bad-node", "its unit is not text under a known tag");
}

/** A unit in a form that is written as tagged text, which is all that a quantity may hold. */
export function asTextUnit(unit: Unit): Unit {
  const tag = tagFor(unit);
  if (tag === UNIT_TAG || tag === GENERIC_UNIT_TAG) return unit;
  const meaning = meaningOf(unit);
  const text = meaning ? spellGeneric(meaning) : (unit.definition ?? unit).text;
  const copy = new Unit(text);
  if (meaning?.logarithm === "mag") forcedToText.add(copy);
  return copy;
}

/** The tag that suits a unit; for a `magunit`, without its version. */
function tagFor(unit: Unit): string {
  const tag = sourceOf(unit)?.tag;
  if (tag) return tag.startsWith(MAGUNIT_TAG_PREFIX) ? MAGUNIT_TAG_PREFIX : tag;
  if (unit.definition !== undefined) return DEFUNIT_TAG;
  const meaning = meaningOf(unit);
  if (meaning?.logarithm === "mag" && !forcedToText.has(unit)) return MAGUNIT_TAG_PREFIX;
  return spellVOUnit(unit.text, meaning) === undefined ? GENERIC_UNIT_TAG : UNIT_TAG;
}

function suits(tag: string): (value: unknown) => boolean {
  return (value) => Unit.is(value) && tagFor(value) === tag;
}

function genericText(unit: Unit): string {
  const meaning = meaningOf(unit);
  return meaning ? spellGeneric(meaning) : unit.text;
}

const readText = reading("unit", (node, _tag, ctx) => readUnit(node, ctx));

/** The standard's units, in VOUnit. */
export const unitConverter: Converter<Unit, unknown> = {
  tags: [UNIT_TAG],
  canConvert: suits(UNIT_TAG),
  toTree: (unit, tag) => unchangedNode(unit, tag) ?? spellVOUnit(unit.text, meaningOf(unit)),
  fromTree: readText,
};

/** Units that VOUnit cannot express, in astropy's generic spelling. */
export const genericUnitConverter: Converter<Unit, unknown> = {
  tags: [GENERIC_UNIT_TAG],
  canConvert: suits(GENERIC_UNIT_TAG),
  toTree: (unit, tag) => unchangedNode(unit, tag) ?? genericText(unit),
  fromTree: readText,
};

/** Magnitudes of a physical unit. The node is that unit: under a key in version 1.0.0, and later as text. */
export const magunitConverter: Converter<Unit, unknown> = {
  tags: [`${MAGUNIT_TAG_PREFIX}*`],
  canConvert: suits(MAGUNIT_TAG_PREFIX),
  toTree(unit, tag) {
    const unchanged = unchangedNode(unit, tag);
    if (unchanged !== undefined) return unchanged;
    const product = meaningOf(unit)?.product;
    const physical = product ? spellGeneric({ product }) : unit.text.slice("mag(".length, -1);
    return tag.endsWith("-1.0.0") ? { unit: new Unit(physical) } : physical;
  },
  fromTree: reading("magnitude unit", (node, _tag, ctx) => {
    const physical = typeof node === "string" ? node : (expectMap(node, "it").unit ?? "");
    return readUnit(spellLogarithm("mag", readUnit(physical, ctx).text), ctx);
  }),
};

/** New names. The other units of the same file can use them. */
export const defunitConverter: Converter<Unit, unknown> = {
  tags: [DEFUNIT_TAG],
  canConvert: suits(DEFUNIT_TAG),
  toTree(unit, tag) {
    const { text: name, definition } = unit;
    return unchangedNode(unit, tag) ?? { name, unit: definition ? asTextUnit(definition) : undefined };
  },
  fromTree: reading("unit definition", (node, _tag, ctx) => {
    const { name, unit } = expectMap(node, "it");
    if (typeof name !== "string") throw new UsageError("bad-node", "its name is not text");
    const defined = Unit.define(name, unit == null ? null : readUnit(unit, ctx));
    const definitions = definitionsOf(ctx);
    if (!definitions.has(defined.text)) definitions.set(defined.text, defined);
    return defined;
  }),
  // Not asynchronous, but it must not wait for first access either: other units need the name.
  isAsync: () => true,
};
