import { createHash, type Hash } from "node:crypto";
import { getTag, NDArray, Quantity, Table, Time, Unit } from "asdf-ts";

/** A hash of what a value means. python/digest.py gives the same for the same. */
export async function digest(value: unknown): Promise<string> {
  const md5 = createHash("md5");
  await feed(md5, value);
  return md5.digest("hex");
}

async function feed(md5: Hash, value: unknown): Promise<void> {
  if (Table.is(value)) {
    await feed(md5, Object.fromEntries(value.columns.map(({ name, data }) => [name, data])));
  } else if (Quantity.is(value)) {
    await feed(md5, [value.value, value.unit]);
  } else if (Time.is(value)) {
    await feed(md5, String(value.value).slice(0, 23));
  } else if (ArrayBuffer.isView(value)) {
    await feed(md5, NDArray.from(value as Float32Array));
  } else if (NDArray.is(value)) {
    await feed(md5, value.shape);
    for await (const bytes of value.byteChunks({ byteorder: "little" })) md5.update(bytes);
  } else if (Array.isArray(value)) {
    md5.update("[");
    for (const item of value) await feed(md5, item);
    md5.update("]");
  } else if (typeof value === "string" || Unit.is(value)) {
    md5.update(`"${value}"`);
  } else if (typeof value === "number") {
    md5.update(Float64Array.of(value));
  } else if (typeof value === "object" && value !== null) {
    md5.update(`{${getTag(value) ?? ""}`);
    for (const key of Object.keys(value).sort()) {
      await feed(md5, key);
      await feed(md5, Reflect.get(value, key));
    }
    md5.update("}");
  } else {
    md5.update(String(value));
  }
}
