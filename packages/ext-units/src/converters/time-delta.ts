import type { Converter } from "@asdf-ts/core";
import { evaluate } from "../arrays/evaluate.ts";
import { map } from "../arrays/series.ts";
import { spansOf, TimeDelta, type TimeDeltaOptions, toDayParts } from "../time/time-delta.ts";
import { asFloat } from "./quantity.ts";
import { checkedValue, expectMap, otherKeys, reading, unchangedNode } from "./source.ts";

export const timeDeltaConverter: Converter<TimeDelta, unknown> = {
  tags: ["tag:astropy.org:astropy/time/timedelta-*"],
  types: [TimeDelta],
  canConvert: TimeDelta.is,
  toTree(delta, tag) {
    const unchanged = unchangedNode(delta, tag);
    if (unchanged) return unchanged;
    const parts = map(spansOf(delta), toDayParts);
    const [jd1, jd2] = [0, 1].map((index) => asFloat(evaluate(map(parts, (both) => both[index]))));
    return { format: delta.format, scale: delta.scale, jd1, jd2, ...otherKeys(delta, ["jd1", "jd2"]) };
  },
  fromTree: reading("time interval", (node, _tag, ctx) => {
    const { jd1, jd2, format, scale } = expectMap(node, "it");
    const options = { format: "jd", scale, value2: checkedValue(jd2, ctx) } as TimeDeltaOptions;
    const delta = new TimeDelta(checkedValue(jd1, ctx) as number, options);
    // The parts are always days. astropy's other formats are Python objects and text, and come as seconds.
    return format === "jd" ? delta : delta.toFormat("sec");
  }),
};
