%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: asdf://example.org/fractions/schemas/fraction-1.0.0
title: A ratio of whole numbers
examples:
  - - Two thirds
    - |
      !<asdf://example.org/fractions/tags/fraction-1.0.0> {numerator: 2, denominator: 3}
type: object
properties:
  numerator: { type: integer }
  denominator: { type: integer, minimum: 1 }
required: [numerator, denominator]
additionalProperties: false
...
