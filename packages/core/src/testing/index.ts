export { formatTag } from "../legacy/format-tag.ts";
export { roundTrip, yamlToAsdf } from "./files.ts";
