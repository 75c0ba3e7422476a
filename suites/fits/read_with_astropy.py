"""Prints what astropy makes of a FITS file, or asdf-astropy of a tree. Usage: read_with_astropy.py MODE FILE

MODE is `fits`, `hdus` (a list of HDUs under that key of an ASDF file) or `tree` (the arrays of ASDF in FITS).
"""

import json
import sys
import warnings

import asdf
import numpy as np
from astropy.io import fits


def plain(value):
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist())
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return {"real": value.real, "imag": value.imag}
    if isinstance(value, bytes):
        return plain(value.decode())
    if isinstance(value, str):
        return value.rstrip()
    if isinstance(value, fits.card.Undefined):
        return None
    if value != value or (isinstance(value, int) and abs(value) > 2**53):
        return str(value)
    return value


def describe(hdu):
    data = hdu.data
    if data is not None and data.dtype.names:
        data = {name: plain(data[name]) for name in data.dtype.names}
    else:
        data = plain(data)
    cards = [[card.keyword, plain(card.value), card.comment] for card in hdu.header.cards]
    return {"name": hdu.name, "cards": cards, "data": data}


mode, path = sys.argv[1:]
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    if mode == "fits":
        with fits.open(path) as hdus:
            hdus.verify("exception")
            sums = [[hdu.verify_checksum(), hdu.verify_datasum()] for hdu in hdus]
            result = {"sums": sums, "hdus": [describe(hdu) for hdu in hdus]}
    else:
        with asdf.open(path, copy_arrays=True) as file:
            if mode == "hdus":
                result = {"hdus": [describe(hdu) for hdu in file["hdus"]]}
            else:
                result = {key: plain(np.asarray(value)) for key, value in file.tree.items() if hasattr(value, "shape")}
ignored = (DeprecationWarning, ResourceWarning)
messages = [str(one.message) for one in caught if not issubclass(one.category, ignored)]
# asdf-astropy says this of every long keyword, in its own files too.
result["warnings"] = [message for message in messages if "a HIERARCH card will be created" not in message]
print(json.dumps(result))
