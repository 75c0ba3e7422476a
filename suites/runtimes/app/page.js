import { smoke } from "./smoke.js";

/** Runs the smoke program, and sends the suite what it found or threw. */
export async function report(asdf) {
  const found = await smoke(asdf, location.origin).catch((error) => `${error}\n${error.stack}`);
  await fetch("/report", { method: "POST", body: JSON.stringify(found) });
}
