import type { ScalarType } from "./scalar-type.ts";

export const nullType: ScalarType<null> = {
  name: "null",
  implicit: /^(?:~|null|Null|NULL|)$/,
  parse: () => null,
  format: () => "null",
};

/** Unlike YAML 1.1 proper, PyYAML takes `y` and `n` for strings. */
export const boolType: ScalarType<boolean> = {
  name: "bool",
  implicit: /^(?:yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF)$/,
  parse(text: string): boolean | undefined {
    if (/^(?:true|yes|on)$/i.test(text)) return true;
    return /^(?:false|no|off)$/i.test(text) ? false : undefined;
  },
  format: String,
};

export const strType: ScalarType<string> = { name: "str", parse: String, format: String };
