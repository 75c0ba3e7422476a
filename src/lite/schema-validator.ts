import type { SchemaValidator as Validator } from "../../packages/core/src/schema/schema-validator.ts";

type Method = (...args: unknown[]) => Promise<unknown>;

/** Stands in for core's validator, whose methods are all async, and fetches it when one is first called. */
export class SchemaValidator {
  constructor(...settings: ConstructorParameters<typeof Validator>) {
    let loading: Promise<Validator> | undefined;
    const load = async (): Promise<Validator> => {
      const loaded = await import("../../packages/core/src/schema/schema-validator.ts");
      return new loaded.SchemaValidator(...settings);
    };
    const forward =
      (name: keyof Validator): Method =>
      async (...args) => {
        loading ??= load().catch((error) => {
          // The network may be back for the next call.
          loading = undefined;
          throw error;
        });
        const validator = await loading;
        return (validator[name] as Method).apply(validator, args);
      };
    // biome-ignore lint/correctness/noConstructorReturn: core calls `new`.
    return new Proxy(this, { get: (_, name) => forward(name as keyof Validator) });
  }
}
