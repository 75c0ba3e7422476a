import {
  type AsdfError,
  type AsdfWarning,
  createWarning,
  ExtensionError,
  FormatError,
  findModels,
  formatPath,
  getExtensionManager,
  getTag,
  type Place,
  placesIn,
  UsageError,
  type ValidationError,
} from "@asdf-ts/core";
import { arrayFaults, faultsOf, hduFaults } from "@asdf-ts/ext-formats/tools";
import { type Input, withInput } from "../files/input.ts";
import { Exit } from "../terminal/exit.ts";
import { messageOf, warningReporter } from "../terminal/messages.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { type Line, plural, printAll, printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";

/** How many of a file's problems are shown without `--verbose`. */
const PROBLEMS_SHOWN = 20;

const TAGS_SHOWN = 3;
const HOW_TO_CHECK =
  "give a folder, a wheel or a Python environment with their schemas in --schemas or ASDF_TS_SCHEMA_PATH";

interface ValidateFlags extends OpenFlags, JsonFlag {
  customSchema?: string;
  strict?: boolean;
  skipBlockValidation?: boolean;
}

interface Problem extends Place {
  code: string;
  message: string;
  schema?: string;
}

interface Verdict {
  file: string;
  problems: Problem[];
  warnings: AsdfWarning[];
  /** The tags whose schemas were not at hand. */
  unchecked: string[];
}

export async function validate(names: string[], flags: ValidateFlags): Promise<void> {
  const verdicts: Verdict[] = [];
  for (const name of names) {
    const verdict = await judge(name, flags);
    verdicts.push(verdict);
    if (!flags.json) await printAll(linesOf(verdict, flags));
  }
  if (flags.json) await printJson(verdicts.map(jsonOf));
  if (verdicts.some(({ problems }) => problems.length > 0)) throw new Exit(1);
}

async function judge(name: string, flags: ValidateFlags): Promise<Verdict> {
  const warnings: AsdfWarning[] = [];
  const show = warningReporter({ ...flags, quiet: flags.quiet || flags.json });
  const onWarning = (warning: AsdfWarning): void => {
    warnings.push(warning);
    show(warning);
  };
  const options = { customSchema: flags.customSchema, strict: flags.strict, onWarning };
  // The library's name for a URL has no password or signature in it.
  let file = name;
  let faults: AsdfError[] = [];
  let unchecked: string[] = [];
  const check = async (input: Input): Promise<void> => {
    file = input.source.name;
    unchecked = (await input.asdf?.findUncheckedTags()) ?? [];
    faults = [...(await modelFaults(input, unchecked, flags)), ...(await dataFaults(input, flags))];
  };
  const failures = await faultsOf(() => withInput(name, flags, check, options));
  if (/^[a-z][\w+.-]+:\/\//i.test(name)) file = failures[0]?.file ?? file;
  // What we cannot decode may be sound, but a file that opens in part is not.
  const undecoded = flags.strict ? [] : faults.filter(({ code }) => code === "fits-unsupported");
  for (const { code, reason } of undecoded)
    onWarning(createWarning(code, `${reason}; its data is not checked`, { file }));
  const cuts = warnings.filter(({ code }) => code === "fits-truncated").slice(0, 1);
  const problems = [
    ...cuts.map(({ code, message }) => ({ code, message: message.replace(`${file}: `, "") })),
    ...[...failures, ...faults]
      .filter((error) => !undecoded.includes(error))
      .flatMap((error) => problemsOf(error, file)),
  ];
  return { file, problems, warnings, unchecked };
}

/**
 * What the models find wrong, such as a WCS that cannot be built. Under `--strict`, a tag that no extension defines
 * fails even if it has a model, unless it is part of a WCS, which building it has checked.
 */
async function modelFaults(
  { file, source, settings }: Input,
  unchecked: string[],
  flags: ValidateFlags,
): Promise<AsdfError[]> {
  const faults: AsdfError[] = [];
  const models = await findModels(file);
  for (const { path, check, failure, wcs, node } of models) {
    const run = async (): Promise<void> => {
      if (failure) throw failure;
      if (flags.skipBlockValidation && wcs !== node) return;
      for (const text of (await check?.()) ?? []) {
        if (flags.strict) throw new FormatError("incomplete", text);
        settings.onWarning?.(createWarning("incomplete", text, { file: source.name, path }));
      }
    };
    faults.push(...(await faultsOf(run, path)));
  }
  if (!flags.strict || unchecked.length === 0) return faults;
  const built = new Set(models.flatMap(({ node, wcs, check }) => (check && wcs === node ? [node] : [])));
  const outside = new Set(
    Array.from(
      placesIn(file.tree, ({ value }) => !built.has(value)),
      ({ value }) => !built.has(value) && getTag(value),
    ),
  );
  const manager = await getExtensionManager({ ...settings, version: Object(file).version });
  const unknown = unchecked.filter((tag) => outside.has(tag) && !manager.getTagDefinition(tag));
  const reason = `there is no schema for ${unknown.join(", ")}; ${HOW_TO_CHECK}`;
  return unknown.length > 0 ? [...faults, new ExtensionError("missing-extension", reason)] : faults;
}

async function dataFaults({ source, tree, asdf, fits }: Input, flags: ValidateFlags): Promise<AsdfError[]> {
  if (!asdf && flags.customSchema !== undefined)
    throw new UsageError("no-tree", "there is no ASDF tree to check against the custom schema");
  if (flags.skipBlockValidation) return [];
  return withProgress(`checking ${source.name}`, flags, async (onProgress) => {
    const inHdus = fits ? await hduFaults(fits, { onProgress }) : [];
    if (!asdf) return fits ? inHdus : arrayFaults(tree);
    const inArrays = await arrayFaults(tree);
    const inBlocks = await faultsOf(() => asdf.verifyBlocks({ onProgress }));
    return [...inHdus, ...withoutEchoes([...inArrays, ...inBlocks])];
  });
}

/** One damaged block can hide all those behind it, and so fail many arrays for the same reason. */
function withoutEchoes(faults: AsdfError[]): AsdfError[] {
  const reasons = new Set<string>();
  return faults.filter(({ file, path, block, reason }) => {
    const isEcho = (block !== undefined || path === undefined) && reasons.has(`${file}: ${reason}`);
    reasons.add(`${file}: ${reason}`);
    return !isEcho;
  });
}

/** A problem names a file only if it is in another, such as that of an external block. */
function problemsOf(error: AsdfError, judged: string): Problem[] {
  const { code, reason, path, line, block, problems } = error as ValidationError;
  const file = error.file === judged ? undefined : error.file;
  if (!problems) return [{ code, message: messageOf(reason), file, path, line, block }];
  return problems.map(({ message, path, line, schema }) => ({ code, message, path, line, schema }));
}

function linesOf({ file, problems, unchecked }: Verdict, { verbose }: ValidateFlags): Line[] {
  const tags =
    verbose || unchecked.length <= TAGS_SHOWN
      ? unchecked
      : [...unchecked.slice(0, TAGS_SHOWN), "… (--verbose shows all)"];
  const gap =
    unchecked.length > 0 ? `${plural(unchecked.length, "tag")} not checked: ${tags.join(", ")}` : undefined;
  if (problems.length === 0 && !gap) return [[`${file}: `, ["green", "valid"]]];
  if (problems.length === 0)
    return [[`${file}: `, ["yellow", "valid"], `, but with ${gap}`], `  To check them, ${HOW_TO_CHECK}.`];
  const shown = verbose ? problems : problems.slice(0, PROBLEMS_SHOWN);
  const details = shown.flatMap(({ code, message, ...place }) =>
    createWarning(code, message, place).message.split("\n"),
  );
  if (shown.length < problems.length)
    details.push(`… and ${problems.length - shown.length} more; --verbose shows them`);
  return [
    [`${file}: `, ["red", "invalid"], `, ${plural(problems.length, "problem")}`, gap ? `, and ${gap}` : ""],
    ...details.map((text) => `  ${text}`),
  ];
}

function jsonOf({ file, problems, warnings, unchecked }: Verdict): object {
  return {
    file,
    valid: problems.length === 0,
    unchecked,
    problems: problems.map((problem) => ({ ...problem, path: problem.path && formatPath(problem.path) })),
    warnings: warnings.map((warning) => ({ code: warning.code, message: messageOf(warning) })),
  };
}
