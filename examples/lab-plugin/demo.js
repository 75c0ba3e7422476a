import { dump, exportTo, findData, flagNames, NDArray, openAny, tagObject } from "asdf-ts";

const ramp = tagObject("asdf://example.org/lab/tags/ramp-1.0.0", {
  sensor: "T4",
  readings: NDArray.from(Float32Array.of(4, 77, 273, 300), [2, 2]),
  status: NDArray.from(Uint8Array.of(0, 0, 0, 3), [2, 2]),
});
await dump({ ramp }, "box://shelf/run.asdf");

const file = await openAny("box://shelf/run.asdf");
const { summary, array, unit, flags } = await findData(file);
console.log(`${summary}: ${await array.get(1, 1)} ${unit}`);
await exportTo(flagNames(flags, await flags.array.get(1, 1)), "box://shelf/flags.lines");
await file.close();

const names = await openAny("box://shelf/flags.lines");
console.log(names.tree.words.join(" and "));
await names.close();
