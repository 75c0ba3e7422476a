import { Readable } from "node:stream";

/**
 * A GET whose body fails if its last chunk never comes. Under `Connection: close`, Node's own `fetch` takes a
 * dropped connection for the end. It follows no redirect, and decodes no content.
 */
export async function strictFetch(url: string, { headers, signal }: RequestInit): Promise<Response> {
  const { get } = url.startsWith("https:") ? await import("node:https") : await import("node:http");
  return new Promise((resolve, reject) => {
    const options = { headers: headers as Record<string, string>, signal: signal ?? undefined };
    get(url, options, (message) => {
      try {
        const pairs = Object.entries(message.headers).map(([name, value]): [string, string] => [
          name,
          String(value),
        ]);
        const init = { status: message.statusCode, statusText: message.statusMessage, headers: pairs };
        resolve(new Response(Readable.toWeb(message) as ReadableStream, init));
      } catch (error) {
        message.destroy();
        reject(error);
      }
    }).on("error", reject);
  });
}
