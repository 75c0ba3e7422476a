import { AsdfError, type Place } from "../base/errors.ts";
import { formatPath } from "../base/path.ts";
import { pathOfIssue, type StandardSchema } from "../extension/standard-schema.ts";

export type { StandardSchema };

/** Passes a value through a Standard Schema validator. Its issues become one error, `decode-failed`. */
export async function decode<T>(value: unknown, schema: StandardSchema<T>, place: Place = {}): Promise<T> {
  const result = await schema["~standard"].validate(value);
  if (!result.issues) return result.value;
  const details = result.issues.map((issue) => `at ${formatPath(pathOfIssue(issue))}: ${issue.message}`);
  throw new AsdfError("decode-failed", "it does not fit the schema:", {
    details,
    ...place,
    cause: result.issues,
  });
}
