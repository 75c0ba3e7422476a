"""Writes the files of python-files.test.ts into the folder that is given."""

import os
import sys
import warnings

import asdf
import astropy.units as u
import numpy as np
from asdf.tagged import TaggedDict
from astropy.coordinates import ICRS, SkyCoord
from astropy.io import fits
from astropy.modeling import models
from astropy.table import QTable, Table
from astropy.time import Time
from gwcs import WCS
from gwcs import coordinate_frames as frames

warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
rng = np.random.default_rng(1)


def write(name, tree, **options):
    asdf.AsdfFile(tree).write_to(name, **options)


def ramp(*shape):
    return np.arange(np.prod(shape), dtype="f4").reshape(shape)


def on_sky(scale):
    rotation = models.RotateNative2Celestial(150, 2, 180)
    return models.Scale(-scale) & models.Scale(scale) | models.Pix2Sky_TAN() | rotation


def sky_frame():
    return frames.CelestialFrame(reference_frame=ICRS(), unit=(u.deg, u.deg), name="sky")


def flat_wcs():
    """Puts 150, 2 at the pixel 32, 24."""
    return WCS([(frames.Frame2D(name="detector"), models.Shift(-32) & models.Shift(-24) | on_sky(1e-3)), (sky_frame(), None)])


def drifting_wcs():
    """Puts 150, 2 at the pixel 30 + 4 * plane, 20."""
    x = models.Polynomial2D(1, c0_0=-30, c1_0=1, c0_1=-4)
    transform = models.Mapping((0, 2, 1, 2)) | (x & models.Shift(-20) | on_sky(1e-4)) & models.Scale(10)
    pixel = frames.CoordinateFrame(3, ["SPATIAL"] * 3, (0, 1, 2), unit=[u.pix] * 3, name="detector")
    wavelength = frames.SpectralFrame(axes_order=(2,), unit=u.um, axes_names=("wavelength",))
    return WCS([(pixel, transform), (frames.CompositeFrame([sky_frame(), wavelength], name="world"), None)])


# Catalogues.
coord = SkyCoord(*flat_wcs()([32, 10, 50], [24, 10, 40]), unit="deg")
write(
    "stars.asdf",
    {
        "data": ramp(48, 64),
        "dq": np.zeros((48, 64), "u4"),
        "meta": {"wcs": flat_wcs()},
        "stars": QTable({"id": [1, 2, 3], "coord": coord, "flux": [1.5, 2.5, 3.5] * u.Jy}),
        "bad": QTable({"ra": [1.0] * u.m, "dec": [1.0] * u.m}),
        "times": QTable({"start": Time([60000.5], format="mjd", scale="tai"), "day": Time(["2020-01-02T03:04:05"])}),
    },
)
QTable({"ra": coord.ra.rad * u.rad, "dec": coord.dec.rad * u.rad}).write("radians.ecsv")
write("drift.asdf", {"data": ramp(10, 40, 80), "wcs": drifting_wcs(), "list": Table({"ra": [150.0], "dec": [2.0]})})
write("crowd.asdf", {"data": ramp(200, 200), "sources": Table({key: rng.uniform(0, 199, 200_000) for key in "xy"})})

# Damage.
arrays = {name: rng.random((100, 100)) for name in ["data", "err", "var", "weight"]}
write("whole.asdf", arrays)
whole = open("whole.asdf", "rb").read()
open("half.asdf", "wb").write(whole[: len(whole) // 2])
open("flipped.asdf", "wb").write(whole[:-2000] + bytes([whole[-2000] ^ 1]) + whole[-1999:])
write("zlib.asdf", arrays, all_array_compression="zlib")
packed = open("zlib.asdf", "rb").read()
open("corrupt.asdf", "wb").write(packed[:3000] + bytes(500) + packed[3500:])
write("p.asdf", {"data": ramp(4, 5)}, all_array_storage="external")
os.rename("p.asdf", "the-main-file.asdf")

# Large and remote.
cube = np.ones((3, 600, 600), "f4")
cube[:, 0] = 0
header = {"CTYPE3": "WAVE", "CUNIT3": "nm", "CRVAL3": 500, "CDELT3": 10, "CRPIX3": 1}
fits.PrimaryHDU(cube, fits.Header(header)).writeto("cube.fits")
write("large.asdf", {"data": np.add.outer(np.arange(3750, dtype="f4"), rng.random(3750, "f4"))})

# The pole is at the middle of the image.
polar = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL2": 90, "CRPIX1": 101, "CRPIX2": 101, "CDELT1": -0.01, "CDELT2": 0.01}
fits.PrimaryHDU(np.zeros((201, 201), "f4"), fits.Header(polar)).writeto("pole.fits")

# Spectra.
spectrum = fits.PrimaryHDU(ramp(1001), fits.Header({"CTYPE1": "WAVE", "CUNIT1": "Angstrom", "CRVAL1": 4000, "CDELT1": 2, "CRPIX1": 1}))
spectrum.header["FILTER"] = ("F158", "the wheel stood on a giraffe")
wave = np.linspace(1, 2, 501)
rows = [fits.Column("WAVE", "D", "um", array=wave), fits.Column("FLUX", "D", "Jy", array=100 * wave)]
cells = [fits.Column("FLUX", "PD()", "Jy", array=np.array([np.arange(3.0), np.arange(300.0) * 2], dtype=object))]
tables = [fits.BinTableHDU.from_columns(columns, name=name) for name, columns in [("ROWS", rows), ("CELLS", cells)]]
fits.HDUList([spectrum, *tables]).writeto("spectrum.fits")

# Flags. The left half of a plane has the bit 1, and its lowest quarter the bit 2.
dq = np.zeros((40, 60), "u4")
dq[:, :30] |= 2
dq[:10] |= 4
write("ramp.asdf", {"data": np.zeros((2, 40, 60), "f4"), "groupdq": np.ones((2, 40, 60), "u1"), "pixeldq": dq})
exposure = {"data": np.zeros((40, 60), "f4"), "dq": dq, "meta": {"instrument": {"name": "WFI", "optical_element": "F158"}}}
write("roman.asdf", {"roman": TaggedDict(exposure, "asdf://stsci.edu/datamodels/roman/tags/wfi_image-1.0.0")})
meta = {"telescope": "JWST", "model_type": "ImageModel", "instrument": {"name": "NIRCAM"}}
write("jwst.asdf", {"data": np.zeros((40, 60), "f4"), "dq": dq, "meta": meta})

# A DKIST dataset, whose frame 3 is missing.
os.mkdir("sun")
names = [f"{number}.fits" for number in range(4)]
for number, name in enumerate(names[:3]):
    fits.HDUList([fits.PrimaryHDU(), fits.CompImageHDU((ramp(40, 80) + 10_000 * number).astype("i4"))]).writeto(f"sun/{name}")
files = {"fileuris": names, "target": 1, "datatype": "float32", "shape": [40, 80]}
dataset = {
    "data": TaggedDict(files, "asdf://dkist.nso.edu/tags/file_manager-1.0.0"),
    "wcs": drifting_wcs(),
    "unit": u.count,
    "meta": {"inventory": {"instrumentName": "VBI", "datasetId": "ABCDE"}},
}
write("sun/dataset.asdf", {"dataset": TaggedDict(dataset, "asdf://dkist.nso.edu/tags/dataset-1.2.0")})

# For a plugin that keeps a node's parts in private fields.
hidden = {"pixels": ramp(48, 64), "wcs": flat_wcs(), "observer": "a heron"}
write("private.asdf", {"frame": TaggedDict(hidden, "asdf://example.org/tags/frame-1.0.0")})
