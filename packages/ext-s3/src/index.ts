import { type Extension, VERSION } from "@asdf-ts/core";

const extensions: readonly Extension[] = [
  {
    extensionUri: "asdf://asdf-ts/s3/extensions/s3-1.0.0",
    package: { name: "@asdf-ts/ext-s3", version: VERSION },
    precedence: "builtin",
  },
];

export default extensions;
