/** What any type may carry. One that has a `name` is declared, and so is one that is used twice. */
interface Labels {
  name?: string;
  /** What to call it if it has to be declared. */
  hint?: string;
  doc?: string;
}

export interface Property {
  type: Type;
  optional: boolean;
  doc?: string;
}

/** A class or type that the declarations import. `argument` is its type argument, spelled out. */
export interface Imported {
  kind: "import";
  from: string;
  exported: string;
  argument?: Type;
}

export interface Combination extends Labels {
  kind: "union" | "intersection";
  members: Type[];
}

export interface Fields {
  kind: "object";
  properties: Map<string, Property>;
}

/** A TypeScript type. Types form a graph, which may have cycles. */
export type Type =
  | { kind: "text"; text: string }
  | { kind: "list"; item: Type }
  | { kind: "tuple"; items: Type[]; required: number; rest: Type | undefined }
  | { kind: "generic"; of: "Map" | "Set"; arguments: Type[] }
  | { kind: "record"; value: Type }
  | Imported
  | Combination
  | Fields;

export function text(spelling: string): Type {
  return { kind: "text", text: spelling };
}

export const UNKNOWN: Type = text("unknown");

export function union(members: Type[] = [], labels: Labels = {}): Combination {
  return { kind: "union", members, ...labels };
}

export function partsOfType(type: Type): Type[] {
  switch (type.kind) {
    case "text":
      return [];
    case "list":
      return [type.item];
    case "record":
      return [type.value];
    case "tuple":
      return type.rest ? [...type.items, type.rest] : type.items;
    case "generic":
      return type.arguments;
    case "import":
      return type.argument ? [type.argument] : [];
    case "object":
      return [...type.properties.values()].map((property) => property.type);
    default:
      return type.members;
  }
}

/** `WfiImage`, for `wfi_image` or for a URI or path that ends in `wfi_image-1.0.0`. */
export function nameFor(label: string): string {
  const stem = label.replace(/^.*[/\\:]|#$|\.(ya?ml|json)$/g, "").replace(/-\d[\w.*-]*$/, "");
  const words = stem.match(/[a-z\d]+/gi) ?? [];
  const name = words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
  return /^[A-Z]/.test(name) ? name : `Node${name}`;
}
