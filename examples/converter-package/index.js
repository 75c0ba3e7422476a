export class Fraction {
  constructor(numerator, denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  toString() {
    return `${this.numerator}/${this.denominator}`;
  }
}

const schema = {
  type: "object",
  properties: { numerator: { type: "integer" }, denominator: { type: "integer", minimum: 1 } },
  required: ["numerator", "denominator"],
  additionalProperties: false,
};

// It imports nothing and reads no file, so it runs with either install, in a bundle and in the viewer.
export default ({ defineExtension, defineTag }) => {
  const fraction = defineTag({
    name: "fraction",
    title: "A ratio of whole numbers",
    type: Fraction,
    versions: { "1.0.0": { schema, examples: [{ numerator: 2, denominator: 3 }] } },
    toTree: ({ numerator, denominator }) => ({ numerator, denominator }),
    fromTree: ({ numerator, denominator }) => new Fraction(numerator, denominator),
  });
  return defineExtension({
    base: "asdf://example.org/fractions",
    version: "1.0.0",
    tags: [fraction],
    yamlTagHandles: { "!fractions!": "asdf://example.org/fractions/tags/" },
  });
};
