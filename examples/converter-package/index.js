import { readFileSync } from "node:fs";

const SCHEMA = "asdf://example.org/fractions/schemas/fraction-1.0.0";

export class Fraction {
  constructor(numerator, denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  toString() {
    return `${this.numerator}/${this.denominator}`;
  }
}

export default {
  extensionUri: "asdf://example.org/fractions/extensions/fractions-1.0.0",
  tags: [{ tagUri: "asdf://example.org/fractions/tags/fraction-1.0.0", schemaUris: [SCHEMA] }],
  resources: { [SCHEMA]: readFileSync(new URL("schemas/fraction-1.0.0.yaml", import.meta.url)) },
  yamlTagHandles: { "!fractions!": "asdf://example.org/fractions/tags/" },
  converters: [
    {
      tags: ["asdf://example.org/fractions/tags/fraction-*"],
      types: [Fraction],
      toTree: ({ numerator, denominator }) => ({ numerator, denominator }),
      fromTree: ({ numerator, denominator }) => new Fraction(numerator, denominator),
    },
  ],
};
