import * as library from "asdf-ts";
import { expect, test } from "vitest";
import { functionsWithOptions } from "./public-functions.ts";

/**
 * Parts from which plugins are built, which lie below the configuration, arguments that are no options,
 * and the functions whose options go to a format, which checks them.
 */
const UNCHECKED =
  /^(openAny|exportTo|checkOptions|directoryMapping|loadIntoMemory|openSource|writeTo(Target|Bytes)|iterTree|walk\w*|new (ResourceManager|ValidationError)|(new )?Header.*|FitsContainer.(prepare|write)|NDArray.setCompression|(AsdfFile.)?search)$/;

const exports = { ...library };
const instances = {
  AsdfFile: () => new library.AsdfFile(),
  NDArray: () => library.NDArray.from([1]),
};

/** The check comes first, so the other arguments do not matter, nor does the failure that follows. */
async function warningsOf({ owner, method, isStatic, isNew, position }, options) {
  const args = [...Array(position).fill(owner === "loads" ? "" : undefined), options];
  const exported = exports[owner];
  const messages = [];
  await library.withConfig({ onWarning: ({ message }) => messages.push(message) }, async () => {
    try {
      if (isNew) return new exported(...args);
      const self = isStatic ? exported : (instances[owner]?.() ?? exported.prototype);
      const result = await (method ? self[method](...args) : exported(...args));
      await result?.next?.();
    } catch {}
  });
  return messages;
}

test.each(functionsWithOptions(["index"]).filter(({ call }) => !UNCHECKED.test(call)))(
  "$call accepts each option that its type has, and warns of another",
  async (one) => {
    const options = Object.fromEntries([...one.names, "zzz"].map((name) => [name, undefined]));
    expect(await warningsOf(one, options)).toEqual([expect.stringContaining('has no option "zzz"')]);
  },
);
