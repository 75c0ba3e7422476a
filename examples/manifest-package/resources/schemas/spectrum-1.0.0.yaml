%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: asdf://example.org/spectra/schemas/spectrum-1.0.0
title: Fluxes at evenly spaced wavelengths
type: object
properties:
  start:
    title: The first wavelength, in nanometres
    type: number
    minimum: 0
  step:
    type: number
    minimum: 0
    exclusiveMinimum: true
  flux:
    tag: tag:stsci.edu:asdf/core/ndarray-1.*
    ndim: 1
required: [start, step, flux]
propertyOrder: [start, step, flux]
...
