import type { Row } from "../protocol.ts";
import { type Child, h } from "./dom.ts";
import { grouped } from "./numbers.ts";

/** A node on one line: its key, its value or size, and its tag. */
export function rowContent({ key, type, tag, summary, childCount }: Row): Child[] {
  const size = type === "map" ? `{${grouped(childCount)}}` : `[${grouped(childCount)}]`;
  const isCollection = ["map", "list", "set"].includes(type);
  return [
    h("span", { class: "key", title: key }, h("bdi", {}, key)),
    h("span", { class: "value", "data-type": type }, isCollection ? size : summary),
    tag && h("span", { class: "tag", title: tag }, h("span", {}, tag)),
  ];
}
