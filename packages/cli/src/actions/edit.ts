import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type ByteSource,
  isAsdfError,
  type OpenSource,
  open,
  UsageError,
  writeToTarget,
} from "@asdf-ts/core";
import { arrayFaults } from "@asdf-ts/ext-formats/tools";
import { type Document, documentOf } from "../edit/document.ts";
import { confirm, runEditor } from "../edit/editor.ts";
import { concatenate, tidy } from "../edit/splice.ts";
import { assertUnchanged, placeOf } from "../files/in-place.ts";
import { openBytes, type Settings, settingsOf } from "../files/input.ts";
import { writing } from "../files/output.ts";
import { piecesOf } from "../files/pieces.ts";
import { Exit } from "../terminal/exit.ts";
import { reportError, tell } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";

interface EditFlags extends OpenFlags {
  resume?: string;
}

/** One run of the command. */
interface Session {
  source: OpenSource;
  /** The path or URL that the file is saved to. */
  place: string;
  settings: Settings;
  flags: EditFlags;
  document: Document;
  /** The file that the editor works on. */
  draft: string;
}

export async function edit(name: string, flags: EditFlags): Promise<void> {
  const notLocal = new UsageError("not-a-local-file", "only a file on disk or in a store can be edited");
  if (/^(-$|https?:)/i.test(name)) throw notLocal;
  const settings = settingsOf(flags);
  const source = await openBytes(name, settings);
  const folder = await mkdtemp(join(tmpdir(), "asdf-ts-edit-"));
  let isKept = false;
  try {
    const place = placeOf(source);
    if (place === undefined) throw notLocal;
    // The blocks are copied from the file as it is now, whatever the store holds by then.
    await source.inStore?.keepCopy(undefined);
    const document = await documentOf(source, settings, folder);
    const draft = join(folder, "tree.yaml");
    await writeFile(draft, flags.resume === undefined ? document.text : await readFile(flags.resume));
    await editUntilValid({ source, place, settings, flags, document, draft }).catch(async (error) => {
      if (!(error instanceof Exit)) reportError(error);
      isKept = !(await readFile(draft).catch(() => document.text)).equals(document.text);
      tell(`${name} is unchanged.`);
      if (isKept) tell(`Your edit is kept in ${draft}`, `Go on with it by adding --resume ${draft}`);
      throw error instanceof Exit ? error : new Exit(1);
    });
  } finally {
    await source.close();
    if (!isKept) await rm(folder, { recursive: true, force: true });
  }
}

async function editUntilValid(session: Session): Promise<void> {
  const { source, document, draft, flags } = session;
  for (;;) {
    await runEditor(draft);
    const text = await readFile(draft);
    if (text.equals(document.text)) return flags.quiet ? undefined : tell(`${source.name} is unchanged.`);
    const candidate = await candidateFor(text, session);
    if (candidate) return save(candidate, session).finally(() => candidate.close?.());
    if (!(await confirm("Edit it again?"))) throw new Exit(1);
  }
}

/** The file with this text, if that is valid. Otherwise it says what is wrong, with the draft's line numbers. */
async function candidateFor(text: Buffer, { document, settings }: Session): Promise<ByteSource | undefined> {
  let candidate: ByteSource | undefined;
  try {
    candidate = await document.withText(tidy(text, document.text));
    const file = await open(concatenate([candidate], candidate), { ...settings, asStored: true });
    const [fault] = await arrayFaults(settings.validate ? file.tree : {}).finally(() => file.close());
    if (fault) throw fault;
    return candidate;
  } catch (error) {
    await candidate?.close?.();
    if (!isAsdfError(error)) throw error;
    reportError(error);
    return undefined;
  }
}

function save(candidate: ByteSource, { source, place, settings, flags }: Session): Promise<void> {
  const beforeCommit = (): Promise<void> => assertUnchanged(source, settings);
  const ifVersion = source.inStore?.version;
  return writing(place, { ...flags, force: true }, (target, { signal, onProgress }) =>
    writeToTarget(
      target,
      async (sink) => {
        for await (const piece of piecesOf(candidate)) {
          await sink.write(piece);
          onProgress?.({ done: sink.position, total: candidate.size });
        }
      },
      { signal, project: flags.project, gzip: source.gzipped, beforeCommit, ifVersion },
    ),
  );
}
