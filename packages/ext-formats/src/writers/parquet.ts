import type { FormatContext } from "@asdf-ts/core";
import { tableOf } from "../arrays/tabular.ts";

export async function* writeParquet(value: unknown, { options }: FormatContext): AsyncGenerator<Uint8Array> {
  const { signal, onProgress, rowGroupSize, timestamps } = options;
  const table = await tableOf(value, "Parquet", options);
  yield* table.parquetChunks({ signal, onProgress, rowGroupSize, timestamps });
}
