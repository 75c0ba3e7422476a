"""A hash of what a value means. node/digest.ts gives the same for the same."""

import hashlib
import struct

import numpy as np
from astropy.table import Table
from astropy.time import Time
from astropy.units import Quantity, UnitBase


def parts(value):
    if isinstance(value, Table):
        yield from parts({name: np.asarray(value[name]) for name in value.colnames})
    elif isinstance(value, Quantity):
        yield from parts([value.value, value.unit])
    elif isinstance(value, Time):
        yield from parts(value.isot[:23])
    elif hasattr(value, "__array__") and not isinstance(value, float):
        array = np.asarray(value)
        yield from parts(list(array.shape))
        yield np.ascontiguousarray(array, array.dtype.newbyteorder("<")).tobytes()
    elif isinstance(value, dict):
        yield f"{{{getattr(value, '_tag', '')}".encode()
        for key in sorted(value):
            yield from parts(key)
            yield from parts(value[key])
        yield b"}"
    elif isinstance(value, list):
        yield b"["
        for item in value:
            yield from parts(item)
        yield b"]"
    elif isinstance(value, (str, UnitBase)):
        yield f'"{value}"'.encode()
    elif value is None or isinstance(value, bool):
        yield {None: b"null", True: b"true", False: b"false"}[value]
    else:
        yield struct.pack("<d", value)


def digest(value):
    md5 = hashlib.md5()
    for part in parts(value):
        md5.update(part)
    return md5.hexdigest()
