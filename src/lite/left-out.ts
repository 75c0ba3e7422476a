// Stands in for what a page that only reads does without.
import { UsageError } from "../../packages/core/src/base/errors.ts";

function refuse(): never {
  throw new UsageError("not-in-lite", 'asdf-ts/lite neither writes nor reads folders; import "asdf-ts"');
}

// What the converter of arrays calls to write one.
export {
  refuse as checkFloat16,
  refuse as naming,
  refuse as writeNode,
  refuse as directoryMapping,
  refuse as schemaFolderExtensions,
};
