export { formatTag } from "../legacy/format-tag.ts";
export { type CompressorCheckOptions, checkCompressor } from "./check-compressor.ts";
export { type ConverterCheckOptions, checkConverter } from "./check-converter.ts";
export { roundTrip, yamlToAsdf } from "./files.ts";
export { checkSchemaExamples } from "./schema-examples.ts";
