import {
  type AsdfError,
  type AsdfWarning,
  createWarning,
  formatPath,
  type Place,
  UsageError,
  type ValidationError,
} from "@asdf-ts/core";
import { arrayFaults, faultsOf, hduFaults } from "../files/check.ts";
import { type Input, withInput } from "../files/input.ts";
import { Exit } from "../terminal/exit.ts";
import { messageOf, warningReporter } from "../terminal/messages.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { type Line, plural, printAll, printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";

/** How many of a file's problems are shown without `--verbose`. */
const PROBLEMS_SHOWN = 20;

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
  const check = async (input: Input): Promise<void> => {
    file = input.source.name;
    faults = await dataFaults(input, flags);
  };
  const failures = await faultsOf(() => withInput(name, flags, check, options));
  if (/^https?:/i.test(name)) file = failures[0]?.file ?? file;
  // What we cannot decode may be sound, but a file that opens in part is not.
  const unchecked = flags.strict ? [] : faults.filter(({ code }) => code === "fits-unsupported");
  for (const { code, reason } of unchecked)
    onWarning(createWarning(code, `${reason}; its data is not checked`, { file }));
  const cuts = warnings.filter(({ code }) => code === "fits-truncated").slice(0, 1);
  const problems = [
    ...cuts.map(({ code, message }) => ({ code, message: message.replace(`${file}: `, "") })),
    ...[...failures, ...faults]
      .filter((error) => !unchecked.includes(error))
      .flatMap((error) => problemsOf(error, file)),
  ];
  return { file, problems, warnings };
}

async function dataFaults({ source, asdf, fits }: Input, flags: ValidateFlags): Promise<AsdfError[]> {
  if (!asdf && flags.customSchema !== undefined)
    throw new UsageError("no-tree", "there is no ASDF tree to check against the custom schema");
  if (flags.skipBlockValidation) return [];
  return withProgress(`checking ${source.name}`, flags, async (onProgress) => {
    const inHdus = fits ? await hduFaults(fits, { onProgress }) : [];
    if (!asdf) return inHdus;
    const inArrays = await arrayFaults(asdf.tree);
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

function linesOf({ file, problems }: Verdict, { verbose }: ValidateFlags): Line[] {
  if (problems.length === 0) return [[`${file}: `, ["green", "valid"]]];
  const shown = verbose ? problems : problems.slice(0, PROBLEMS_SHOWN);
  const details = shown.flatMap(({ code, message, ...place }) =>
    createWarning(code, message, place).message.split("\n"),
  );
  if (shown.length < problems.length)
    details.push(`… and ${problems.length - shown.length} more; --verbose shows them`);
  return [
    [`${file}: `, ["red", "invalid"], `, ${plural(problems.length, "problem")}`],
    ...details.map((text) => `  ${text}`),
  ];
}

function jsonOf({ file, problems, warnings }: Verdict): object {
  return {
    file,
    valid: problems.length === 0,
    problems: problems.map((problem) => ({ ...problem, path: problem.path && formatPath(problem.path) })),
    warnings: warnings.map((warning) => ({ code: warning.code, message: messageOf(warning) })),
  };
}
