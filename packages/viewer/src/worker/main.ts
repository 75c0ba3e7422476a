import type { FromWorker, ToWorker } from "../protocol.ts";
import { Session } from "./session.ts";
import { explain } from "./text.ts";

const running = new Map<number, AbortController>();
const session = new Session((problems) => send({ problems }));

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

addEventListener("message", async ({ data }: MessageEvent<ToWorker>): Promise<void> => {
  if ("cancel" in data) return running.get(data.cancel)?.abort();
  const { call, question, request } = data;
  const controller = new AbortController();
  running.set(call, controller);
  try {
    const answer = await session.answer(question, request, controller.signal);
    const { rgba } = Object(answer);
    send({ call, answer }, rgba ? [rgba.buffer] : []);
  } catch (error) {
    send({ call, failure: explain(error) });
  } finally {
    running.delete(call);
  }
});
