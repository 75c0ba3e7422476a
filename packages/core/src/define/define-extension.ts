import { ConversionError, ExtensionError, isAsdfError, messageOf } from "../base/errors.ts";
import { checkExtension } from "../extension/check-extension.ts";
import type { Converter, SerializationContext } from "../extension/converter.ts";
import type { Extension, Resource, ResourceMapping } from "../extension/extension.ts";
import { manifestOf } from "../resources/manifest.ts";
import { DECLARATION, type Declaration, type DeclaredTag, VERSION_PATTERN } from "./define-tag.ts";
import { andThen, TagVersion, validates } from "./tag-version.ts";

/** What {@link defineExtension} takes. Any other field of an Extension may be given too. */
export interface ExtensionDeclaration extends Omit<Extension, "extensionUri" | "tags"> {
  /** The start of every URI, such as "asdf://example.org/wells". Its last part names the extension. */
  readonly base: string;
  /** The extension's own version. Raise it when you add a tag or a version of one. */
  readonly version: string;
  readonly tags?: readonly DeclaredTag[];
}

/**
 * Makes an extension of declared tags, with their converters, their schemas and its manifest. With the base
 * `asdf://example.org/wells`, the URIs are `BASE/extensions/wells-1.0.0`, `BASE/manifests/wells-1.0.0`,
 * `BASE/tags/well-2.0.0` and `BASE/schemas/well-2.0.0`.
 *
 * @example
 * export default defineExtension({ base: "asdf://example.org/wells", version: "1.0.0", tags: [well] });
 */
export function defineExtension({
  base: given,
  version,
  tags = [],
  ...rest
}: ExtensionDeclaration): Extension {
  if (typeof given !== "string" || !/^[a-z][a-z\d+.-]*:[^\s*#]*\w\/?$/i.test(given))
    refuse(given, 'base must be a URI such as "asdf://example.org/wells"');
  const base = given.replace(/\/$/, "");
  if (!VERSION_PATTERN.test(version)) refuse(base, 'version must be one such as "1.0.0"');
  const declarations = declarationsOf(tags, base);
  const histories = declarations.map(({ name, title, description, versions }) => {
    const labels = { ...(title && { title }), ...(description && { description }) };
    return versions.map(([number, entry]) => new TagVersion(base, `${name}-${number}`, entry, labels));
  });
  const all = histories.flatMap((history) => history.toReversed());
  const name = `${/[^/:]+$/.exec(base)}-${version}`;
  const manifestUri = `${base}/manifests/${name}`;
  const makers = new Map<string, () => Resource>(all.map((one) => [one.schemaUri, () => one.jsonSchema]));
  makers.set(manifestUri, () => manifestOf(extension, manifestUri));
  const resources: ResourceMapping = { keys: () => makers.keys(), get: (uri) => makers.get(uri)?.() };
  const converters = declarations.map((declaration, index) => converterFor(declaration, histories[index]));
  const extension: Extension = {
    ...rest,
    extensionUri: `${base}/extensions/${name}`,
    tags: all.map(({ tagUri, schemaUri, labels }) => ({ tagUri, schemaUris: [schemaUri], ...labels })),
    converters: [...converters, ...(rest.converters ?? [])],
    resources: [resources, rest.resources ?? []],
  };
  checkExtension(extension);
  return extension;
}

function refuse(base: unknown, fault: string): never {
  throw new ExtensionError("bad-extension", `the extension ${base} is malformed: ${fault}`);
}

function declarationsOf(tags: readonly DeclaredTag[], base: string): Declaration[] {
  const declarations: Declaration[] = [tags].flat().map((tag) => Object(tag)[DECLARATION]);
  for (const [index, declaration] of declarations.entries()) {
    if (!declaration) refuse(base, `tags[${index}] must be what defineTag gives`);
    const twin = declarations
      .slice(0, index)
      .find(({ name, type }) => name === declaration.name || type === declaration.type);
    if (twin) refuse(base, `the tags ${twin.name} and ${declaration.name} have the same name or class`);
    declaration.base ??= base;
  }
  return declarations;
}

/** `history` is the tag's versions, oldest first. */
function converterFor(declaration: Declaration, history: readonly TagVersion[]): Converter {
  const newest = history[history.length - 1];

  /** Takes a parsed node of one version to the newest, and parses it again at each step. */
  function upgraded(node: unknown, index: number, ctx: SerializationContext): unknown {
    if (history[index] === newest) return node;
    const [from, to] = [history[index], history[index + 1]];
    const fail = (cause: unknown): never => {
      const why = isAsdfError(cause)
        ? `${cause.path?.at(-1)?.toString() ?? "it"}: ${cause.reason.split("\n")[0]}`
        : messageOf(cause);
      throw new ConversionError("upgrade-failed", `the upgrade of ${from.tagUri} failed: ${why}`, { cause });
    };
    let step: unknown;
    try {
      step = andThen(from.entry.upgrade?.(node as never), (next) => {
        if (next === undefined) throw new Error("it gave nothing");
        return to.parse(next, ctx, true);
      });
    } catch (error) {
      fail(error);
    }
    return andThen(step instanceof Promise ? step.catch(fail) : step, (next) =>
      upgraded(next, index + 1, ctx),
    );
  }

  return {
    tags: history.map(({ tagUri }) => tagUri),
    types: [declaration.type],
    selectTag: () => newest.tagUri,
    toTree: (value, _tag, ctx) =>
      andThen(declaration.toTree(value, ctx), (node) =>
        validates(ctx, false) ? andThen(newest.parse(node, ctx, false), () => node) : node,
      ),
    fromTree(node, tag, ctx) {
      const index = history.findIndex(({ tagUri }) => tagUri === tag);
      const parsed = history[index].parse(node, ctx, true);
      const current = andThen(parsed, (one) => upgraded(one, index, ctx));
      return andThen(current, (one) => declaration.fromTree(one, ctx));
    },
    isAsync: () => Object(declaration.fromTree)[Symbol.toStringTag] === "AsyncFunction",
  };
}
