import { AsdfError, type Place } from "../base/errors.ts";
import { formatPath } from "../base/path.ts";

interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** A validator with the Standard Schema interface, such as one from Zod, Valibot or ArkType. */
export interface StandardSchema<T = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
  };
}

/** Passes a value through a Standard Schema validator. Its issues become one error, `decode-failed`. */
export async function decode<T>(value: unknown, schema: StandardSchema<T>, place: Place = {}): Promise<T> {
  const result = await schema["~standard"].validate(value);
  if (!result.issues) return result.value;
  const details = result.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => (typeof step === "object" ? step.key : step));
    return `at ${formatPath(keys)}: ${message}`;
  });
  throw new AsdfError("decode-failed", "it does not fit the schema:", {
    details,
    ...place,
    cause: result.issues,
  });
}
