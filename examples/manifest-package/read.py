"""Validates and reads a spectrum with Python asdf, from the same manifest and schema.

Run: python3 examples/manifest-package/read.py spectrum.asdf
"""

import sys
from pathlib import Path
from types import SimpleNamespace

import asdf
from asdf.extension import Converter, ManifestExtension
from asdf.resource import DirectoryResourceMapping

BASE = "asdf://example.org/spectra"


class Spectrum(SimpleNamespace):
    pass


class SpectrumConverter(Converter):
    tags = [f"{BASE}/tags/spectrum-*"]
    types = [Spectrum]

    def to_yaml_tree(self, spectrum, tag, ctx):
        return dict(vars(spectrum))

    def from_yaml_tree(self, node, tag, ctx):
        return Spectrum(**node)


config = asdf.get_config()
config.add_resource_mapping(DirectoryResourceMapping(Path(__file__).parent / "resources", BASE, recursive=True))
config.add_extension(ManifestExtension.from_uri(f"{BASE}/manifests/spectra-1.0.0", converters=[SpectrumConverter()]))

with asdf.open(sys.argv[1]) as file:
    spectrum = file["spectrum"]
    print(f"From {spectrum.start} nm in steps of {spectrum.step}:", spectrum.flux.tolist())
