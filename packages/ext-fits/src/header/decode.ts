import { ConversionError } from "@asdf-ts/core";

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Result<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** A validator that follows Standard Schema, as those of Zod and Valibot do. */
export interface HeaderSchema<Output> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
  };
}

export async function decodeRecord<Output>(record: object, schema: HeaderSchema<Output>): Promise<Output> {
  const result = await schema["~standard"].validate(record);
  if (!result.issues) return result.value;
  const problems = result.issues.map(describeIssue).join("; ");
  throw new ConversionError("fits-header-mismatch", `the header does not match the schema: ${problems}`);
}

function describeIssue({ message, path = [] }: Issue): string {
  const keys = path.map((step) => String(typeof step === "object" ? step.key : step));
  return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
}
