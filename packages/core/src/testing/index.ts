export { formatTag } from "../legacy/custom-type.ts";
export { type CompressorCheckOptions, checkCompressor } from "./check-compressor.ts";
export { type ConverterCheckOptions, checkConverter } from "./check-converter.ts";
export { exportSchemas, type SchemaFile } from "./export-schemas.ts";
export { checkSchemaExamples, roundTrip, yamlToAsdf } from "./files.ts";
export { precompileSchemas } from "./precompile.ts";
