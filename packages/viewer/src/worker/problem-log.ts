import { formatPath, isAsdfError, type Place, type TreePath } from "@asdf-ts/core";
import type { Problem } from "../protocol.ts";
import { idPathOf, type Outline } from "./outline.ts";
import { explain, oneLine } from "./text.ts";

/** The library lists at most a thousand validation problems. This leaves room for as many others. */
const MAX_PROBLEMS = 2000;

/** A problem that has a path, and is not yet linked to a node. */
export type Finding = Pick<Place, "path" | "line"> & Pick<Problem, "severity" | "message">;

/** Sends each of a file's problems to the page once, linked to its node. */
export class ProblemLog {
  readonly #send: (problems: Problem[]) => void;
  readonly #sent = new Set<string>();
  /** What is found while the file opens waits for its tree. */
  #waiting: Finding[] = [];
  #file: { outline: Outline; name: string } | undefined;

  constructor(send: (problems: Problem[]) => void) {
    this.#send = send;
  }

  start(outline: Outline, name: string): void {
    this.#file = { outline, name };
    this.#flush(outline);
  }

  add(finding: Finding): void {
    this.#waiting.push(finding);
    if (this.#file) this.#flush(this.#file.outline);
  }

  /** Adds something that was thrown. The message names the file only if it is not the open one. */
  addError(error: unknown, path?: TreePath): void {
    const {
      file,
      block,
      reason,
      path: own,
    }: Place & { reason: string } = isAsdfError(error) ? error : { reason: explain(error) };
    const parts = [file && !this.#isOpenFile(file) && file, block !== undefined && `block ${block}`, reason];
    this.add({ severity: "error", path: path ?? own, message: parts.filter(Boolean).join(": ") });
  }

  /** An error calls a file by its name or by its URL. */
  #isOpenFile(place: string): boolean {
    const name = this.#file?.name ?? "";
    return [name, encodeURI(name)].some((one) => `/${place.replace(/\?.*/, "")}`.endsWith(`/${one}`));
  }

  #flush(outline: Outline): void {
    const problems: Problem[] = [];
    for (const { severity, message, path, line } of this.#waiting.splice(0)) {
      const place = oneLine([path && formatPath(path), line && `line ${line}`].filter(Boolean).join(", "));
      const key = `${place} ${message}`;
      if (this.#sent.has(key) || this.#sent.size === MAX_PROBLEMS) continue;
      this.#sent.add(key);
      problems.push({
        severity,
        message: explain(message),
        place,
        idPath: path && idPathOf(outline.find(path)),
      });
    }
    if (problems.length > 0) this.#send(problems);
  }
}
