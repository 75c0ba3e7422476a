%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: asdf://example.org/pipeline/schemas/image-product-1.0.0
title: An image, and how it was taken
type: object
properties:
  image:
    tag: tag:stsci.edu:asdf/core/ndarray-1.*
    ndim: 2
    datatype: float32
  filter:
    enum: [u, g, r, i, z]
required: [image, filter]
...
