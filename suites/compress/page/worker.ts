import { restoredLabels } from "./check.ts";

restoredLabels()
  .catch(String)
  .then((result) => postMessage(result));
