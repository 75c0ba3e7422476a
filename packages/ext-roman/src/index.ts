import { type Extension, VERSION } from "@asdf-ts/core";

const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/roman/extensions/roman-1.0.0",
    package: { name: "@asdf-ts/ext-roman", version: VERSION },
    precedence: "builtin",
  },
];

export default extensions;
