import {
  type AsdfFile,
  describe,
  formatPath,
  getTag,
  isAsdfError,
  tagObject,
  UsageError,
} from "@asdf-ts/core";
import { type FitsFile, Hdu } from "@asdf-ts/ext-fits";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { cutout, findWcs } from "@asdf-ts/ext-wcs";
import type {
  AnswerOf,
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
  Trail,
} from "../protocol.ts";
import { Catalogs } from "./catalogs.ts";
import { dataIn } from "./data.ts";
import { detailsOf, gridsOf, highlightOf } from "./details.ts";
import { describeFlags, type Flags, flagsOf } from "./flags.ts";
import { type Content, type Finding, openInput } from "./open-input.ts";
import { Outline, pathOf, rowOf, trailOf } from "./outline.ts";
import { explain, oneLine } from "./text.ts";
import { envelopeOf, sketchOf, Tiles } from "./tiles.ts";
import { World } from "./world.ts";

/** A thousand validation problems, which is all that the library lists, and as many warnings. */
const MAX_PROBLEMS = 2000;

/** One open file, and the answers to the page's questions about it. */
export class Session {
  #outline = new Outline(null);
  #content: Content | undefined;
  #catalogs = new Catalogs(null);
  /** By the id of each image's node. */
  readonly #worlds = new Map<number, Promise<World>>();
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
    this.#content = content;
    this.#catalogs = new Catalogs(this.#outline.root.value);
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

  find({ keys }: RequestOf<"find">): Trail {
    let node = this.#outline.root;
    for (const key of keys) {
      const child = [...this.#outline.children(node).values()].find((one) => String(one.key) === key);
      if (!child) break;
      node = child;
    }
    return trailOf(node);
  }

  details({ id }: RequestOf<"details">): Details {
    return detailsOf(this.#outline, this.#outline.node(id));
  }

  tile(request: RequestOf<"tile">, signal: AbortSignal): Promise<Tile> {
    return this.#tiles.render(
      this.#array(request),
      request,
      signal,
      request.style.flags ? this.#flags(request) : undefined,
    );
  }

  async sketch({ id, index, style }: RequestOf<"sketch">, signal: AbortSignal): Promise<Tile | undefined> {
    const { value, parent } = this.#outline.node(id);
    const array = this.#array({ id });
    const isTiled = [value, parent?.value].some((hdu) => Hdu.is(hdu) && hdu.kind === "compressed");
    const part = this.#content?.isRemote && (await sketchOf(array, isTiled));
    return part
      ? this.#tiles.render(array, { id, index, style, layer: "overview", ...part }, signal)
      : undefined;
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

  async surroundings(request: RequestOf<"surroundings">): Promise<AnswerOf<"surroundings">> {
    const world = await this.#world(request);
    return {
      frames: world.frames,
      flags: this.#flags(request)?.name,
      catalogs: this.#catalogs.namesFor(world),
    };
  }

  async probe(request: RequestOf<"probe">, signal: AbortSignal): Promise<AnswerOf<"probe">> {
    const { index, frame } = request;
    const world = (await this.#world(request)).describePixel(index, frame);
    const flags = this.#flags(request);
    if (!flags) return { world, flags: "" };
    const value = await this.#tiles.element(
      flags.array,
      { id: flags.id, index: index.slice(-flags.array.ndim) },
      signal,
    );
    return { world, flags: describeFlags(flags, value) };
  }

  async plane(request: Part): Promise<string> {
    return (await this.#world(request)).describePlane(request.index);
  }

  async overlay(request: RequestOf<"overlay">): Promise<AnswerOf<"overlay">> {
    return (await this.#world(request)).overlay(request.index, request.frame, request.x, request.y);
  }

  async locate(request: RequestOf<"locate">): Promise<AnswerOf<"locate">> {
    return (await this.#world(request)).locate(request.index, request.frame, request.text);
  }

  async addCatalog(request: RequestOf<"addCatalog">): Promise<string> {
    return this.#catalogs.add(request.file, await this.#world(request), this.#content?.options);
  }

  async sources(request: RequestOf<"sources">): Promise<AnswerOf<"sources">> {
    return this.#catalogs.sources(
      request.catalog,
      await this.#world(request),
      request.index,
      this.#array(request).shape,
    );
  }

  source({ catalog, row }: RequestOf<"source">, signal: AbortSignal): Promise<AnswerOf<"source">> {
    return this.#catalogs.row(catalog, row, signal);
  }

  async cutout(request: RequestOf<"cutout">, signal: AbortSignal): Promise<AnswerOf<"cutout">> {
    const { x, y, format } = request;
    const { name, options } = this.#content as Content;
    const size: [number, number] = [x[1] - x[0], y[1] - y[0]];
    const pixel: [number, number] = [x[0] + (size[0] >> 1), y[0] + (size[1] >> 1)];
    const cut = await cutout(this.#fileOf(request), {
      ...options,
      array: this.#array(request),
      pixel,
      size,
      signal,
    });
    const bytes = (await cut.toBytes({ ...options, format, signal })) as Uint8Array<ArrayBuffer>;
    const stem = name.replace(/(?:\.(?:asdf|fits?|fts|fz|gz|bz2))+$/i, "");
    return {
      name: `${stem}_x${x[0]}_y${y[0]}_${size.join("x")}.${format}`,
      bytes,
      omitted: cut.omitted.map((path) => oneLine(path)),
    };
  }

  /** The HDUs around a tree are a file of their own. */
  #fileOf({ id }: Pick<Part, "id">): AsdfFile | FitsFile {
    const { asdf, fits } = this.#content as Content;
    const [, top] = trailOf(this.#outline.node(id));
    return (asdf && this.#outline.node(top).value !== fits ? asdf : fits) as AsdfFile | FitsFile;
  }

  #world({ id }: Pick<Part, "id">): Promise<World> {
    const load = async (): Promise<World> => {
      const array = this.#array({ id });
      try {
        const world = new World(
          await findWcs(this.#fileOf({ id }), array, this.#content?.options),
          array.shape,
        );
        // A transform may fail only when it is first evaluated.
        world.describePixel(
          array.shape.map(() => 0),
          "",
        );
        return world;
      } catch (error) {
        if (!isAsdfError(error)) throw error;
        this.#report([
          {
            severity: "warning",
            path: pathOf(this.#outline.node(id)),
            message: `its WCS cannot be used: ${error.reason}`,
          },
        ]);
        return new World(undefined, array.shape);
      }
    };
    const world = this.#worlds.get(id) ?? load();
    this.#worlds.set(id, world);
    return world;
  }

  #flags({ id }: Pick<Part, "id">): Flags | undefined {
    return flagsOf(this.#outline, this.#outline.node(id));
  }

  #array({ id }: Pick<Part, "id">): NDArray {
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
  // A copy, since the file's own tree goes into cutouts.
  const tree = asdf.tree instanceof Map ? new Map(asdf.tree).set(key, fits) : { ...asdf.tree, [key]: fits };
  const tag = getTag(asdf.tree);
  return tag ? tagObject(tag, tree) : tree;
}
