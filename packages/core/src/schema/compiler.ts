import AjvModule, { _, type CodeKeywordDefinition, type KeywordCxt, Name } from "ajv-draft-04";
import type { PlainMap } from "../tree/collections.ts";
import type { Code } from "./compiled-schema.ts";
import { pythonRegex } from "./python-regex.ts";

type Ajv = InstanceType<typeof AjvModule.default>;
type Fragment = ReturnType<typeof _>;

/** For each variable that holds a view: the code for the node behind it, its parent and its key. */
const viewed = new WeakMap<Name, Fragment>();

function nodeArguments({ data, it }: KeywordCxt): Fragment {
  return viewed.get(data) ?? _`${data}, ${it.parentData}, ${it.parentDataProperty}`;
}

const viewKeyword: CodeKeywordDefinition = {
  keyword: "$view",
  code(cxt) {
    const { gen, data } = cxt;
    const view = gen.const("view", _`this.view(${data})`);
    viewed.set(view, nodeArguments(cxt));
    // Only the verdict is wanted: a failure is explained afterwards, at leisure.
    gen.if(_`${view} !== undefined`, () => {
      cxt.subschema({ keyword: "$view", data: view, createErrors: false }, gen.name("valid"));
    });
  },
};

function callback(method: "enter" | "follow" | "finish"): CodeKeywordDefinition {
  return {
    keyword: `$${method}`,
    post: method === "finish",
    code: (cxt) => cxt.pass(_`this.${new Name(method)}(rootData[${cxt.schema}], ${nodeArguments(cxt)})`),
  };
}

function createAjv(source: boolean): Ajv {
  // The package is CommonJS: its class is the default import in Node, and that import's `default` for tsc.
  const AjvClass = AjvModule.default ?? AjvModule;
  return new AjvClass({
    meta: false,
    validateSchema: false,
    strict: false,
    messages: false,
    ownProperties: true,
    addUsedSchema: false,
    keywords: [viewKeyword, callback("enter"), callback("follow"), callback("finish")],
    code: { source, regExp: Object.assign((pattern: string) => pythonRegex(pattern), { code: "regex" }) },
  });
}

let shared: Ajv | undefined;

/** Compiles a skeleton's schema. */
export function compile(skeleton: PlainMap): Code {
  shared ??= createAjv(false);
  return shared.compile(skeleton) as unknown as Code;
}

/** The statements that keep ajv's list of errors, which nothing reads. The verdict rests on a count of them.
 * They are matched as text, so package.json pins ajv's version. */
const ERROR_KEEPING = [
  /const (err\d+) = \{\};if\(vErrors === null\)\{vErrors = \[\1\];\}else \{vErrors\.push\(\1\);\}/g,
  /if\(vErrors !== null\)\{if\((_errs\d+)\)\{vErrors\.length = \1;\}else \{vErrors = null;\}\}/g,
  /validate\d+\.errors = (?:vErrors|\[\{\}\]);/g,
];

/** The source of an entry in a PrecompiledCode table. It needs nothing from ajv when it runs. */
export function compileToSource(skeleton: PlainMap): string {
  const ajv = createAjv(true);
  const { validateCode, scopeValues } = ajv.compile(skeleton).source as NonNullable<
    ReturnType<Ajv["compile"]>["source"]
  >;
  const isUsed = (name: Name): boolean => new RegExp(`\\b${name}\\b`).test(validateCode);
  const used = Object.entries(scopeValues)
    .filter(([prefix]) => prefix !== "validate")
    .map(([prefix, names]) => [prefix, new Set([...(names ?? [])].filter(isUsed))]);
  const code = ERROR_KEEPING.reduce((text, statement) => text.replace(statement, ""), validateCode);
  return `(regex) => {${ajv.scope.scopeCode(Object.fromEntries(used))}return ${code}}`;
}
