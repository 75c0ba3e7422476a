/** An object whose public members are all async methods. */
type AsyncMethods<T> = { [Key in keyof T]: (...args: never[]) => Promise<unknown> };

/** Forwards each call to an object that is made when the first call comes, so that its module can load late. */
export function onFirstUse<T extends AsyncMethods<T>>(make: () => Promise<T>): T {
  let making: Promise<T> | undefined;
  const forward =
    (name: keyof T) =>
    async (...args: never[]): Promise<unknown> => {
      making ??= make().catch((error) => {
        // The network may be back for the next call.
        making = undefined;
        throw error;
      });
      return (await making)[name](...args);
    };
  // With a `then`, the object would pass for a promise.
  return new Proxy({} as T, { get: (_, name) => (name === "then" ? undefined : forward(name as keyof T)) });
}
