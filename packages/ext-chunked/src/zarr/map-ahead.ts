/** Maps items in order, with up to `width` calls running at once. None is left running at the end. */
export async function* mapAhead<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      const result = work(item);
      // A failure is reported in its turn, and must not count as unhandled until then.
      result.catch(() => {});
      if (running.push(result) >= width) yield running.shift() as Promise<Result>;
    }
    while (running.length > 0) yield running.shift() as Promise<Result>;
  } finally {
    await Promise.allSettled(running);
  }
}
