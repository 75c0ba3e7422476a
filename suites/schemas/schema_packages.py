"""Prints where Python's schema packages are installed, as a JSON list of their __init__ files."""

import json
from importlib.util import find_spec

NAMES = ["asdf_standard", "asdf_transform_schemas", "asdf_coordinates_schemas", "asdf_astropy"]

print(json.dumps([spec.origin for spec in map(find_spec, NAMES) if spec]))
