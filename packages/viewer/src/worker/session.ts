import { describe, formatPath, UsageError } from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import type {
  Details,
  Envelope,
  Input,
  OpenedFile,
  Part,
  Problem,
  RequestOf,
  Row,
  SearchHits,
  TablePage,
  Tile,
} from "../protocol.ts";
import { dataIn } from "./data.ts";
import { detailsOf, gridsOf, highlightOf } from "./details.ts";
import { type Content, type Finding, openInput } from "./open-input.ts";
import { Outline, rowOf, trailOf } from "./outline.ts";
import { explain, oneLine } from "./text.ts";
import { envelopeOf, Tiles } from "./tiles.ts";

/** A thousand validation problems, which is all that the library lists, and as many warnings. */
const MAX_PROBLEMS = 2000;

/** One open file, and the answers to the page's questions about it. */
export class Session {
  #outline = new Outline(null);
  readonly #tiles = new Tiles();
  readonly #reported = new Set<string>();
  readonly #onProblems: (problems: Problem[]) => void;

  /** `onProblems` gets each problem once. Some come to light only when data is read. */
  constructor(onProblems: (problems: Problem[]) => void) {
    this.#onProblems = onProblems;
  }

  async open(input: Input): Promise<OpenedFile> {
    // Problems are linked to nodes, so those that are found while opening wait for the tree.
    let waiting: Finding[] | undefined = [];
    const content = await openInput(input, (finding) => waiting?.push(finding) ?? this.#report([finding]));
    this.#outline = new Outline(treeOf(content));
    this.#report(waiting);
    waiting = undefined;
    const { name, size, asdf, fits } = content;
    return {
      name: oneLine(name),
      size,
      format: asdf ? oneLine(`ASDF ${asdf.version}${fits ? " in FITS" : ""}`) : "FITS",
      root: rowOf(this.#outline.root),
      highlight: highlightOf(this.#outline),
    };
  }

  children({ id, span = [0, Infinity] }: RequestOf<"children">): Row[] {
    return [...this.#outline.children(this.#outline.node(id)).values()].slice(...span).map(rowOf);
  }

  search({ text }: RequestOf<"search">): SearchHits {
    return this.#outline.search(text);
  }

  details({ id }: RequestOf<"details">): Details {
    return detailsOf(this.#outline, this.#outline.node(id));
  }

  tile(request: RequestOf<"tile">, signal: AbortSignal): Promise<Tile> {
    return this.#tiles.render(this.#array(request), request, signal);
  }

  envelope(request: RequestOf<"envelope">, signal: AbortSignal): Promise<Envelope> {
    return envelopeOf(this.#array(request), request, signal);
  }

  element(request: Part, signal: AbortSignal): Promise<string | null> {
    return this.#tiles.element(this.#array(request), request, signal);
  }

  page(request: RequestOf<"page">, signal: AbortSignal): Promise<TablePage> {
    const grid = gridsOf(this.#outline, this.#outline.node(request.id)).get(request.title);
    if (!grid) throw new UsageError("no-such-view", `this node has no view called ${request.title}`);
    return grid.read(request, signal);
  }

  #array({ id }: Part): NDArray {
    return dataIn(this.#outline.node(id).value) as NDArray;
  }

  #report(findings: Finding[]): void {
    const problems: Problem[] = [];
    for (const { severity, message, path, line } of findings) {
      const place = oneLine([path && formatPath(path), line && `line ${line}`].filter(Boolean).join(", "));
      const key = `${place} ${message}`;
      if (this.#reported.has(key) || this.#reported.size === MAX_PROBLEMS) continue;
      this.#reported.add(key);
      const trail = path && trailOf(this.#outline.find(path));
      problems.push({ severity, message: explain(message), place, trail });
    }
    if (problems.length > 0) this.#onProblems(problems);
  }
}

/** HDUs go under `hdus`, as on the command line, and beside the keys of an ASDF tree if there is one. */
function treeOf({ asdf, fits }: Content): unknown {
  if (!asdf || !fits) return asdf?.tree ?? { hdus: fits };
  const keys = describe(asdf.tree).children;
  const key = keys?.has("hdus") ? "(hdus)" : "hdus";
  return asdf.tree instanceof Map ? asdf.tree.set(key, fits) : Object.assign(asdf.tree, { [key]: fits });
}
