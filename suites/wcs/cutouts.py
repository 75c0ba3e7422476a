"""The current Python's side of cutouts.test.ts. It reads a JSON list of jobs, and prints what each file says."""

import json
import sys
import warnings

import asdf
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS


def from_hdus(hdus, job, pixel):
    wcs = WCS(hdus[job["hdu"]].header, hdus, key=job.get("key") or " ")
    return list(wcs.all_pix2world(*pixel[: wcs.naxis], *[0] * (wcs.naxis - len(pixel)), 0))


def from_header(job, pixel):
    with fits.open(job["file"]) as hdus:
        return from_hdus(hdus, job, pixel)


def from_tree(job, pixel):
    with asdf.open(job["file"]) as file:
        if "hdu" in job:
            return from_hdus(file["hdus"], job, pixel)
        wcs = getattr(file["wcs"], "low_level_wcs", file["wcs"])
        world = wcs.pixel_to_world_values(*pixel)
        return list(world) if wcs.world_n_dim > 1 else [world]


def answer(job):
    pixel = np.array(job["pixel"], float)
    try:
        world = (from_header if job["file"].endswith(".fits") else from_tree)(job, pixel)
        return [[value if np.isfinite(value) else None for value in np.ravel(axis).tolist()] for axis in world]
    except Exception as error:
        return f"{type(error).__name__}: {error}"[:300]


def samples(folder):
    """astropy's own kinds of WCS node, each beside an image of its size."""
    from astropy.wcs.wcsapi import HighLevelWCSWrapper, SlicedLowLevelWCS

    def cube():
        wcs = WCS(dict(CTYPE1="RA---TAN", CTYPE2="DEC--TAN", CTYPE3="FREQ", CRVAL1=10, CRVAL2=20, CRVAL3=1e9))
        wcs.wcs.cdelt = [-1e-3, 1e-3, 1e6]
        wcs.pixel_shape = (40, 30, 4)
        return wcs

    bounded = cube()
    bounded.pixel_bounds = [(-0.5, 21), (-0.5, 29.5), (-0.5, 3.5)]
    sliced = SlicedLowLevelWCS(cube(), (2, slice(3, 28), slice(5, None)))
    for name, wcs in dict(plain=cube(), bounded=bounded, sliced=sliced, wrapped=HighLevelWCSWrapper(sliced)).items():
        shape = getattr(wcs, "low_level_wcs", wcs).array_shape
        asdf.AsdfFile({"data": np.zeros(shape, "uint8"), "wcs": wcs}).write_to(f"{folder}/{name}.asdf")


warnings.simplefilter("ignore")
if sys.argv[1] == "samples":
    samples(sys.argv[2])
else:
    with open(sys.argv[1]) as jobs, open(sys.argv[2], "w") as answers:
        json.dump([answer(job) for job in json.load(jobs)], answers)
