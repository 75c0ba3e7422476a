import { restoredLabels } from "./check.ts";

const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
const inWorker = new Promise((resolve) => {
  worker.onmessage = worker.onerror = (event) => resolve(event.data ?? event.message);
});
globalThis.results = Promise.all([restoredLabels(), inWorker]);
