%YAML 1.1
---
id: asdf://example.org/spectra/manifests/spectra-1.0.0
extension_uri: asdf://example.org/spectra/extensions/spectra-1.0.0
title: Spectra
asdf_standard_requirement: { gte: 1.5.0 }
tags:
  - tag_uri: asdf://example.org/spectra/tags/spectrum-1.0.0
    schema_uri: asdf://example.org/spectra/schemas/spectrum-1.0.0
    title: A spectrum
...
