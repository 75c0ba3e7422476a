import { join } from "node:path";
import ts from "typescript";
import { repository } from "../support/environment.ts";

/**
 * Every exported function, constructor and method that takes an object of options, as the compiler sees them.
 * `owner` is the export, `method` its member, and `position` that of the options among the arguments.
 */
export function functionsWithOptions(entries) {
  const config = ts.getParsedCommandLineOfConfigFile(join(repository, "tsconfig.json"), {}, ts.sys);
  const files = entries.map((entry) => join(repository, "src", `${entry}.ts`));
  const program = ts.createProgram(files, config.options);
  const checker = program.getTypeChecker();
  const found = new Map();

  const isOptions = ({ name, type }) =>
    /^(options|settings|init|query)$/.test(name.getText()) ||
    (ts.isObjectBindingPattern(name) && ts.isTypeLiteralNode(type)) ||
    /^\w*Options\b/.test(type?.getText() ?? "");
  const add = (call, signatures, where) => {
    for (const { declaration } of signatures) {
      if (!declaration || ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === "internal"))
        continue;
      if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) continue;
      const position = declaration.parameters.findLastIndex(isOptions);
      if (position < 0 || !declaration.getSourceFile().fileName.includes("/packages/")) continue;
      const type = checker.getNonNullableType(checker.getTypeAtLocation(declaration.parameters[position]));
      const names = (type.isUnion() ? type.types : [type])
        .filter(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
        .flatMap((part) => part.getProperties().map(({ name }) => name));
      const file = declaration.getSourceFile().fileName.slice(repository.length + 1);
      found.set(call, { call, ...where, position, names, file });
    }
  };

  for (const [index, entry] of entries.entries()) {
    for (const symbol of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(files[index])),
    )) {
      const owner = symbol.name;
      const type = checker.getTypeOfSymbol(symbol);
      const exported = symbol.declarations.every((one) => !ts.isTypeOnlyExportDeclaration(one));
      if (!exported) continue;
      add(owner, type.getCallSignatures(), { entry, owner });
      add(`new ${owner}`, type.getConstructSignatures(), { entry, owner, isNew: true });
      const prototype = type.getProperty("prototype");
      if (!prototype) continue;
      for (const [isStatic, side] of [
        [true, type],
        [false, checker.getTypeOfSymbol(prototype)],
      ]) {
        for (const member of side.getProperties().filter(({ name }) => /^[a-z]/.test(name))) {
          const method = member.name;
          add(`${owner}.${method}`, checker.getTypeOfSymbol(member).getCallSignatures(), {
            entry,
            owner,
            method,
            isStatic,
          });
        }
      }
    }
  }
  return [...found.values()];
}
