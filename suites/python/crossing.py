"""Prints, as JSON, the `value` that Python finds in each file of a folder: crossing.py FOLDER

The form is that of `describe` in crossing.test.ts.
"""

import json
import pathlib
import struct
import sys
import warnings

import asdf
import numpy as np
from asdf.tags.core import IntegerType, NDArrayType
from astropy import units as u
from astropy.table import Table
from astropy.time import Time, TimeDelta
from astropy.utils import iers

iers.conf.auto_download = False
iers.conf.auto_max_age = None


def spell(value):
    if isinstance(value, (np.ndarray, np.void)):
        value = value.tolist()
    if isinstance(value, (list, tuple)):
        return [spell(item) for item in value]
    if isinstance(value, complex):
        return [spell(value.real), spell(value.imag)]
    if isinstance(value, float):
        return "nan" if value != value else struct.pack(">d", value).hex()
    if isinstance(value, bytes):
        return value.decode()
    return value if isinstance(value, (bool, str)) else str(int(value))


def cells(data, mask=False):
    """The shape and the elements, with None for the missing."""
    mask = np.asarray(mask)
    while mask.dtype.names:
        mask = mask[mask.dtype.names[0]]
    missing = np.broadcast_to(mask, np.shape(data)).ravel()
    values = np.asarray(data).ravel().tolist()
    return [list(np.shape(data)), [None if gone else spell(value) for value, gone in zip(values, missing)]]


def describe(value):
    if isinstance(value, NDArrayType):
        value = value._make_array()
    if isinstance(value, Table):
        return {name: describe(value[name]) for name in value.colnames}
    if isinstance(value, Time):
        return [value.scale, cells(Time(value, precision=4).isot, value.mask)]
    if isinstance(value, TimeDelta):
        return cells(np.round(np.ma.getdata(value.sec), 6), value.mask)
    if isinstance(value, IntegerType):
        return spell(value)
    data = cells(np.ma.getdata(getattr(value, "value", value)), getattr(value, "mask", False))
    unit = getattr(value, "unit", None)
    return data if unit is None else [u.Unit(unit).to_string(), data]


def read(path):
    try:
        with asdf.open(path, lazy_load=False) as file:
            return describe(file["value"])
    except Exception as error:
        return f"{type(error).__name__}: {str(error)[:200]}"


warnings.simplefilter("ignore")
json.dump({path.stem: read(path) for path in pathlib.Path(sys.argv[1]).glob("*-case.asdf")}, sys.stdout)
