"""Checks that astropy reads our tables as equal objects, then writes them back: tables.py FILE"""

import sys
import warnings

import asdf
import numpy as np
from astropy import units as u
from astropy.table import Column, MaskedColumn, QTable, Table
from astropy.time import Time

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    asdf.AsdfFile().extension_manager
warnings.simplefilter("error")

plain = Table(
    [
        Column(["Vega", "星"], name="name"),
        MaskedColumn([1.5, 0], name="flux", dtype="f4", mask=[0, 1], unit="Jy", description="peak", meta={"band": "L"}),
        Column([[1, 2], [3, 4]], name="xy", dtype="i2"),
    ],
    meta={"survey": "test"},
)
quantities = QTable({"wave": [1.5, 2] * u.um, "when": Time([58849, 58850.5], format="mjd", scale="tai")})

with asdf.open(sys.argv[1], copy_arrays=True) as file:
    for key, wanted in {"plain": plain, "quantities": quantities}.items():
        found = file[key]
        assert (type(found), found.colnames, found.meta) == (type(wanted), wanted.colnames, wanted.meta), key
        for name in wanted.colnames:
            a, b = found[name], wanted[name]
            assert type(a) is type(b) and np.all(a == b), name
            assert np.array_equal(getattr(a, "mask", 0), getattr(b, "mask", 0)), name
            for field in ("dtype", "unit", "description", "meta", "format", "scale"):
                assert (getattr(a, field, None) or None) == (getattr(b, field, None) or None), (name, field)

asdf.AsdfFile({"plain": plain, "quantities": quantities}).write_to(sys.argv[1])
print("equal")
