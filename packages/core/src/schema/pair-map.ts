/** Remembers something about pairs of a schema and a tree node. */
export class PairMap<Value> {
  readonly #rows = new Map<object, Map<unknown, Value>>();

  get(schema: object, node: unknown): Value | undefined {
    return this.#rows.get(schema)?.get(node);
  }

  set(schema: object, node: unknown, value: Value): void {
    const row = this.#rows.get(schema);
    if (row) row.set(node, value);
    else this.#rows.set(schema, new Map([[node, value]]));
  }

  delete(schema: object, node: unknown): void {
    this.#rows.get(schema)?.delete(node);
  }

  clear(): void {
    this.#rows.clear();
  }
}
