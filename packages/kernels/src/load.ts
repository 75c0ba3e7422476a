/** A compiled module, over a memory that never grows, so that views of it stay valid. */
export interface Loaded<Exports> {
  readonly run: Exports;
  readonly buffer: ArrayBuffer;
}

const PAGE_BYTES = 2 ** 16;

/** Gives null where WebAssembly or its SIMD is missing, or a content policy forbids it. */
export function instantiate<Exports>(base64: string, bytes: number): Loaded<Exports> | null {
  try {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const text = atob(base64);
    const module = new WebAssembly.Module(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)));
    return {
      run: new WebAssembly.Instance(module, { env: { memory } }).exports as Exports,
      buffer: memory.buffer,
    };
  } catch {
    return null;
  }
}
