import { AsdfFile, findModels, formatOfName, isAsdfError, UsageError } from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { cutout, findWcs } from "@asdf-ts/ext-wcs";
import type { AnswerOf, Input, Problem, Question, RequestOf } from "../protocol.ts";
import { Catalogs } from "./catalogs.ts";
import { checkEverything, checkLayout } from "./checks.ts";
import { Contents } from "./contents.ts";
import { type Data, isNumeric } from "./data.ts";
import { cellNode, detailsOf, tablesOf } from "./details.ts";
import { mainFileOf } from "./dropped-files.ts";
import { bitNames, describeFlags, type ImageFlags } from "./flags.ts";
import { type Content, openInput } from "./open-input.ts";
import { idPathOf, type Node, pathOf, rowOf } from "./outline.ts";
import { ColumnPoints, envelopeOf } from "./plots.ts";
import { ProblemLog } from "./problem-log.ts";
import { searchOutline } from "./search.ts";
import { oneLine } from "./text.ts";
import { previewOf, Tiles } from "./tiles.ts";
import { World } from "./world.ts";

type Answer<Q extends Question> = Promise<AnswerOf<Q>>;

/** The questions whose failure says something of the user's text or list, and nothing of the file. */
const ABOUT_INPUT: Question[] = ["mainFile", "open", "locate", "addCatalog"];

/** One open file, and the answers to the page's questions about it. `protocol.ts` describes each. */
export class Session {
  #content!: Content;
  #contents!: Contents;
  #catalogs!: Catalogs;
  readonly #log: ProblemLog;
  /** By the id of each array's node. */
  readonly #worlds = new Map<number, Promise<World>>();
  readonly #flags = new Map<number, Promise<ImageFlags[]>>();
  readonly #tiles = new Tiles();
  readonly #points = new ColumnPoints();

  /** `onProblems` gets each problem once. Some are found only when data is read. */
  constructor(onProblems: (problems: Problem[]) => void) {
    this.#log = new ProblemLog(onProblems);
  }

  /** Answers a question, and lists a failed read among the problems. */
  async answer(question: Question, request: unknown, signal: AbortSignal): Promise<unknown> {
    try {
      return await this[question](request as never, signal);
    } catch (error) {
      if (!signal.aborted && !ABOUT_INPUT.includes(question) && !(error instanceof UsageError)) {
        const { id, catalog } = Object(request);
        this.#log.addError(error, id === undefined || catalog ? undefined : pathOf(this.#node({ id })));
      }
      throw error;
    }
  }

  async mainFile({ files }: RequestOf<"mainFile">): Answer<"mainFile"> {
    return files.indexOf(await mainFileOf(files));
  }

  async open(input: Input): Answer<"open"> {
    this.#content = await openInput(input, (finding) => this.#log.add(finding));
    const { file, name, size } = this.#content;
    const models = await findModels(file);
    this.#contents = new Contents(file, models, this.#log);
    const { outline } = this.#contents;
    this.#catalogs = new Catalogs(outline.root.value);
    this.#log.start(outline, name);
    for (const { failure, path } of models) if (failure) this.#log.addError(failure, path);
    const main = await this.#contents.mainNode();
    const { array } = await this.#contents.dataAt(main);
    const around = file.container?.tree?.hdus ? " in FITS" : "";
    return {
      name: oneLine(name),
      size,
      format: oneLine(file instanceof AsdfFile ? `ASDF ${file.version}${around}` : file.format),
      summary: oneLine(this.#contents.summary ?? ""),
      root: rowOf(outline.root),
      mainNode: idPathOf(main),
      hasImage: isNumeric(array) && array.ndim > 1,
    };
  }

  check({ isFull }: RequestOf<"check">, signal: AbortSignal): Answer<"check"> {
    return isFull
      ? checkEverything(this.#content, this.#contents.models, this.#log, signal)
      : checkLayout(this.#content, this.#log);
  }

  children({ id, span = [0, Infinity] }: RequestOf<"children">): AnswerOf<"children"> {
    return [...this.#contents.outline.children(this.#node({ id })).values()].slice(...span).map(rowOf);
  }

  search({ text }: RequestOf<"search">): AnswerOf<"search"> {
    return searchOutline(this.#contents.outline, text);
  }

  find({ keys }: RequestOf<"find">): AnswerOf<"find"> {
    const { outline } = this.#contents;
    let node = outline.root;
    for (const key of keys) {
      const child = [...outline.children(node).values()].find((one) => String(one.key) === key);
      if (!child) break;
      node = child;
    }
    return idPathOf(node);
  }

  details(request: RequestOf<"details">): Answer<"details"> {
    return detailsOf(this.#contents, this.#node(request), this.#content.isRemote);
  }

  async tile(request: RequestOf<"tile">, signal: AbortSignal): Answer<"tile"> {
    const { tint } = request.style;
    const flags = tint && (await this.#flagsOf(request)).find(({ name }) => name === tint.array);
    return this.#tiles.render(await this.#array(request), request, signal, flags);
  }

  async preview({ id, index, style }: RequestOf<"preview">, signal: AbortSignal): Answer<"preview"> {
    const { value, parent } = this.#node({ id });
    const array = await this.#array({ id });
    const isTiled = [value, parent?.value].some((hdu) => Object(hdu).kind === "compressed");
    const part = await previewOf(array, isTiled);
    return this.#tiles.render(array, { id, index, style, layer: "overview", ...part }, signal);
  }

  async envelope(request: RequestOf<"envelope">, signal: AbortSignal): Answer<"envelope"> {
    return envelopeOf(await this.#array(request), request, signal);
  }

  async worldAxis(request: RequestOf<"worldAxis">): Answer<"worldAxis"> {
    return (await this.#world(request)).axisAlong(request.index, request.span);
  }

  async points(request: RequestOf<"points">, signal: AbortSignal): Answer<"points"> {
    const { array } = await this.#contents.dataAt(this.#node(request));
    return this.#points.of(array as Data, request, signal);
  }

  async element(request: RequestOf<"element">, signal: AbortSignal): Answer<"element"> {
    return this.#tiles.element(await this.#array(request), request, signal);
  }

  async page(request: RequestOf<"page">, signal: AbortSignal): Answer<"page"> {
    const table = (await tablesOf(this.#contents, this.#node(request))).get(request.title);
    if (!table) throw new UsageError("no-such-view", `this node has no view called ${request.title}`);
    return table.read(request, signal);
  }

  async cell(request: RequestOf<"cell">): Answer<"cell"> {
    return idPathOf(await cellNode(this.#contents, this.#node(request), request));
  }

  async imageInfo(request: RequestOf<"imageInfo">): Answer<"imageInfo"> {
    const world = await this.#world(request);
    return {
      frames: world.frames,
      flags: (await this.#flagsOf(request)).map((flags) => ({
        name: flags.name,
        bits: bitNames(flags).map((name) => oneLine(name)),
      })),
      catalogs: this.#catalogs.namesFor(world),
    };
  }

  async probe(request: RequestOf<"probe">, signal: AbortSignal): Answer<"probe"> {
    const { index, frame } = request;
    const world = (await this.#world(request)).describePixel(index, frame);
    const flags = request.flags && (await this.#flagsOf(request)).find(({ name }) => name === request.flags);
    if (!flags) return { world, flags: "" };
    const position = { id: flags.id, index: index.slice(-flags.array.ndim) };
    return {
      world,
      flags: oneLine(describeFlags(flags, await this.#tiles.element(flags.array, position, signal)), 2000),
    };
  }

  async plane(request: RequestOf<"plane">): Answer<"plane"> {
    return (await this.#world(request)).describePlane(request.index);
  }

  async overlay(request: RequestOf<"overlay">): Answer<"overlay"> {
    return (await this.#world(request)).overlay(request);
  }

  async locate(request: RequestOf<"locate">): Answer<"locate"> {
    return (await this.#world(request)).locate(request.index, request.frame, request.text);
  }

  async addCatalog(request: RequestOf<"addCatalog">): Answer<"addCatalog"> {
    return this.#catalogs.add(request.file, await this.#world(request), this.#content.file.options);
  }

  async sources(request: RequestOf<"sources">): Answer<"sources"> {
    const { shape } = await this.#array(request);
    return this.#catalogs.sources(request.catalog, await this.#world(request), request.index, shape);
  }

  source({ catalog, row }: RequestOf<"source">, signal: AbortSignal): Answer<"source"> {
    return this.#catalogs.row(catalog, row, signal);
  }

  async cutout(request: RequestOf<"cutout">, signal: AbortSignal): Answer<"cutout"> {
    const { x, y, format } = request;
    const { name, file } = this.#content;
    const size: [number, number] = [x[1] - x[0], y[1] - y[0]];
    const pixel: [number, number] = [x[0] + (size[0] >> 1), y[0] + (size[1] >> 1)];
    const array = this.#contents.valueAt(this.#node(request));
    const cut = await cutout(file, { ...file.options, array, pixel, size, signal });
    const bytes = (await cut.toBytes({ ...file.options, format, signal })) as Uint8Array<ArrayBuffer>;
    return {
      name: `${stemOf(name)}_x${x[0]}_y${y[0]}_${size.join("x")}.${format}`,
      bytes,
      omitted: cut.omitted.map((path) => oneLine(path)),
    };
  }

  #world({ id }: { id: number }): Promise<World> {
    const load = async (): Promise<World> => {
      const [node, { file }] = [this.#node({ id }), this.#content];
      const { array, wcs: source } = await this.#contents.dataAt(node);
      const { shape } = array as NDArray;
      try {
        const wcs = source && (await findWcs(file, this.#contents.valueAt(node), file.options));
        const world = new World(wcs, shape, source);
        // A transform may fail only when it is first evaluated.
        world.describePixel(
          shape.map(() => 0),
          "",
        );
        return world;
      } catch (error) {
        if (!isAsdfError(error)) throw error;
        this.#log.add({
          severity: "warning",
          path: pathOf(node),
          message: `its WCS cannot be used: ${error.reason}`,
        });
        return new World(undefined, shape);
      }
    };
    if (!this.#worlds.has(id)) this.#worlds.set(id, load());
    return this.#worlds.get(id) as Promise<World>;
  }

  #flagsOf({ id }: { id: number }): Promise<ImageFlags[]> {
    if (!this.#flags.has(id)) this.#flags.set(id, this.#contents.flagsAt(this.#node({ id })));
    return this.#flags.get(id) as Promise<ImageFlags[]>;
  }

  async #array(request: { id: number }): Promise<NDArray> {
    return (await this.#contents.dataAt(this.#node(request))).array as NDArray;
  }

  #node({ id }: { id: number }): Node {
    return this.#contents.outline.node(id);
  }
}

/** A file's name without its folder, and without endings such as `.fits.fz` or `.asdf.gz`. */
function stemOf(name: string): string {
  const plain = name.replace(/^.*\/|(?:\.(?:fz|gz|bz2))+$/gi, "");
  return formatOfName(plain) ? plain.replace(/\.\w+$/, "") : plain;
}
