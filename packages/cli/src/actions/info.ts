import { existsSync, statSync } from "node:fs";
import { AsdfFile, type BlockHeader, describe, getTag, isAsdfError, isFloat, summarize } from "@asdf-ts/core";
import { type FitsFile, isFitsName } from "@asdf-ts/ext-fits";
import { formatOf, type Input, withInput } from "../files/input.ts";
import { select } from "../files/select.ts";
import { Exit } from "../terminal/exit.ts";
import { reportError } from "../terminal/messages.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { alignColumns, type Line, plural, printAll, printJson } from "../terminal/output.ts";
import { parsePath } from "../values/path.ts";

interface InfoFlags extends OpenFlags, JsonFlag {
  maxRows: number;
  maxCols?: number;
  showValues: boolean;
  blocks?: boolean;
  path?: string;
}

interface Outline {
  key?: string | number;
  type: string;
  tag?: string;
  summary?: string;
  /** The keys that lead to where the same object is shown. */
  sameAs?: unknown[];
  children?: Outline[];
}

export async function info(operands: string[], flags: InfoFlags): Promise<void> {
  const endsInPath =
    flags.path === undefined && operands.length > 1 && !isFileName(operands.at(-1) as string);
  const names = endsInPath ? operands.slice(0, -1) : operands;
  const path = (endsInPath ? operands.at(-1) : flags.path) ?? "";
  const steps = parsePath(path);
  const reports: object[] = [];
  let shown = 0;
  for (const name of names) {
    await withInput(name, flags, async (input) => {
      const part = steps.length > 0 ? { path, ...(await select(input, steps)) } : undefined;
      const blocks = flags.blocks ? ((await input.asdf?.blocks()) ?? []) : undefined;
      const { source, asdf, fits, tree } = input;
      const summary = await summarize(input.file);
      if (flags.json) {
        reports.push({
          ...{ file: source.name, format: formatOf(input), standard: asdf?.version, size: source.size },
          ...{ summary, path: part?.path, tree: outline(part ? part.value : tree, flags) },
          ...{ hdus: fits && listHdus(fits), blocks },
        });
      } else
        await printAll([
          ...(shown > 0 ? [""] : []),
          ...(await infoLines(input, summary, part, blocks, flags)),
        ]);
      shown++;
    }).catch((error) => {
      // One bad file does not hide the others.
      if (names.length === 1 || !isAsdfError(error)) throw error;
      reportError(error);
    });
  }
  if (flags.json) await printJson(names.length === 1 ? reports[0] : reports);
  if (shown < names.length) throw new Exit(1);
}

function isFileName(text: string): boolean {
  if (/^-$|^[a-z][\w+.-]+:\/|\.(asdf|ya?ml|gz|bz2)$/i.test(text) || isFitsName(text)) return true;
  return existsSync(text) && !statSync(text).isDirectory();
}

async function infoLines(
  input: Input,
  summary: string | undefined,
  part: { path: string; value: unknown } | undefined,
  blocks: BlockHeader[] | undefined,
  flags: InfoFlags,
): Promise<Line[]> {
  const { source, asdf, fits, tree, settings } = input;
  const { maxRows, showValues, maxCols = (process.stdout.isTTY && process.stdout.columns) || 120 } = flags;
  const standard = asdf ? `, standard ${asdf.version}` : "";
  const fold = part || maxRows === Infinity ? [] : ["asdf_library", "history"];
  const root = part && { name: part.path, value: part.value };
  const drawn = await (asdf ?? new AsdfFile(tree, settings)).info({
    maxRows,
    maxCols,
    showValues,
    showSummary: false,
    fold,
    root,
  });
  return [
    [
      ["bold", source.name],
      `: ${formatOf(input)}${standard}, ${plural(source.size, "byte")}`,
      summary ? `; ${summary}` : "",
    ],
    ...drawn.split("\n").map(dimTitle),
    ...(fits && !part ? table(["HDU", "name", "kind", "cards", "data"], listHdus(fits).map(hduRow)) : []),
    ...(blocks ? blockTable(blocks) : []),
  ];
}

function dimTitle(line: string): Line {
  const at = line.lastIndexOf("  # ");
  return at < 0 ? line : [line.slice(0, at), ["dim", line.slice(at)]];
}

function table(heading: string[], rows: unknown[][]): Line[] {
  const [first, ...rest] = alignColumns([heading, ...rows.map((row) => row.map(String))]);
  return ["", [["bold", first]], ...rest];
}

function blockTable(blocks: BlockHeader[]): Line[] {
  if (blocks.length === 0) return ["", "There are no blocks."];
  const rows = blocks.map((block) => [
    ...[block.index, block.offset, block.allocatedSize, block.usedSize, block.dataSize],
    ...[block.streamed ? "(streamed)" : (block.compression ?? "none"), block.checksum ?? "none"],
  ]);
  return table(["block", "offset", "allocated", "stored", "decoded", "compression", "checksum"], rows);
}

interface HduSummary {
  index: number;
  name: string;
  version: number;
  kind: string;
  cards: number;
  data: string | undefined;
}

function listHdus({ hdus }: FitsFile): HduSummary[] {
  return hdus.map((hdu, index) => {
    const { name, version, kind, header } = hdu;
    const data = describe(describe(hdu).children?.get("data")).summary;
    return { index, name, version, kind, cards: header.cards.length, data };
  });
}

function hduRow({ index, name, version, kind, cards, data }: HduSummary): unknown[] {
  return [index, name && `${name},${version}`, kind, cards, data ?? "none"];
}

/** The whole tree, in which a shared object is entered only where it is nearest the root. */
function outline(tree: unknown, { showValues }: InfoFlags): Outline {
  const root: Outline = { type: "map" };
  const firsts = new Map<unknown, unknown[]>();
  const queue = [{ node: root, value: tree, path: [] as unknown[], float: false }];
  for (const { node, value, path, float } of queue) {
    const { type, summary, children } = describe(value, float);
    const isHidden = !showValues && /^[a-z]/.test(type);
    Object.assign(node, { type, tag: getTag(value), summary: isHidden ? undefined : summary });
    node.sameAs = firsts.get(value);
    if (node.sameAs || !children?.size) continue;
    firsts.set(value, path);
    node.children = [...children].map(([name, child]) => {
      const key = typeof name === "number" ? name : String(name);
      const entry = { key, type: "" };
      queue.push({ node: entry, value: child, path: [...path, key], float: isFloat(value as object, name) });
      return entry;
    });
  }
  return root;
}
