/** The prefix of YAML's own tags, which `!!` stands for. */
export const YAML_TAG = "tag:yaml.org,2002:";

/** One of YAML's scalar types, as PyYAML reads it. */
export interface ScalarType<T = unknown> {
  /** What follows `!!` in its tag. */
  name: string;
  /** The plain scalars that have this type without a tag. */
  implicit?: RegExp;
  /** The value of a scalar of this type, or undefined if there is no such value. */
  parse(text: string): T | undefined;
  format(value: T): string;
}
