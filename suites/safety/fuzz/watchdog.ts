import { Worker } from "node:worker_threads";

const WATCH = `
  const { current, seconds, bytes } = require("node:worker_threads").workerData;
  let [seen, ticks] = [-1, 0];
  setInterval(() => {
    const now = Atomics.load(current, 0);
    [seen, ticks] = [now, now === seen ? ticks + 1 : 0];
    const fault = ticks > 10 * seconds ? "hangs" : process.memoryUsage.rss() > bytes ? "runs away with memory" : "";
    if (!fault) return;
    require("node:fs").writeSync(2, "case " + now + " " + fault + "\\n");
    process.kill(process.pid, "SIGKILL");
  }, 100);`;

/** Ends this process, from another thread, if one case takes too long or too much memory. */
export function startWatchdog(bounds: { seconds: number; bytes: number }): {
  begin(index: number): void;
  stop(): Promise<number>;
} {
  const current = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(WATCH, { eval: true, execArgv: [], workerData: { current, ...bounds } });
  return { begin: (index) => void Atomics.store(current, 0, index), stop: () => worker.terminate() };
}
