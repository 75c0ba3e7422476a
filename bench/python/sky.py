"""Python's side of the rows for world coordinates and cutouts, and their files; see node/sky.ts."""

from pathlib import Path

import asdf
import numpy as np
from astropy import coordinates, units
from astropy.io import fits
from astropy.modeling import models
from astropy.nddata import Cutout2D
from astropy.wcs import WCS
from gwcs import coordinate_frames as frames
from gwcs import geometry, wcs

SIDE = 4088


def roman_like(rng):
    """Distortion of the fifth degree with a fitted inverse, velocity aberration, and the telescope's pointing."""

    def distortion(sign):
        both = [models.Polynomial2D(5, c1_0=1), models.Polynomial2D(5, c0_1=1)]
        for polynomial, terms in zip(both, small):
            for (i, j), term in terms.items():
                setattr(polynomial, f"c{i}_{j}", sign * term)
        return models.Mapping((0, 1, 0, 1)) | both[0] & both[1]

    powers = [(i, j) for i in range(6) for j in range(6 - i) if i + j > 1]
    small = [{(i, j): rng.normal() * 2 / 2044 ** (i + j) for i, j in powers} for _ in range(2)]
    bend = distortion(1)
    bend.inverse = distortion(-1)
    to_v2v3 = (
        models.Shift(-2043.5) & models.Shift(-2043.5)
        | bend
        | models.Scale(-0.11) & models.Scale(0.11)
        | models.Rotation2D(-60)
        | models.Shift(1312.9) & models.Shift(-1040.8)
    )
    aberration = models.Scale(1.00006) & models.Scale(1.00006) | models.Shift(-0.08) & models.Shift(0.07)
    to_sky = (
        models.Scale(1 / 3600) & models.Scale(1 / 3600)
        | geometry.SphericalToCartesian(wrap_lon_at=180)
        | models.RotationSequence3D([0.3647, 0.2891, 59.85, 66.04, -269.83], "zyxyz")
        | geometry.CartesianToSpherical(wrap_lon_at=360)
    )
    plane = lambda name, unit: frames.Frame2D(name=name, unit=(unit, unit))
    result = wcs.WCS(
        [
            (plane("detector", units.pix), to_v2v3),
            (plane("v2v3", units.arcsec), aberration),
            (plane("v2v3vacorr", units.arcsec), to_sky),
            (frames.CelestialFrame(name="world", reference_frame=coordinates.ICRS()), None),
        ]
    )
    result.bounding_box = ((-0.5, SIDE - 0.5), (-0.5, SIDE - 0.5))
    return result


def sip_header(rng):
    header = fits.Header(dict(CTYPE1="RA---TAN-SIP", CTYPE2="DEC--TAN-SIP", CRVAL1=269.83, CRVAL2=66.04))
    header.update(CRPIX1=2044.5, CRPIX2=2044.5, CD1_1=-1.5e-5, CD1_2=2.6e-5, CD2_1=2.6e-5, CD2_2=1.5e-5)
    for letter in "AB":
        header[f"{letter}_ORDER"] = 4
        for i, j in [(i, j) for i in range(5) for j in range(5 - i) if i + j > 1]:
            header[f"{letter}_{i}_{j}"] = rng.normal() * 2 / 2044 ** (i + j)
    return header


def make(path, rng):
    image = rng.standard_normal((SIDE, SIDE), dtype="float32")
    if path.suffix == ".fits":
        fits.writeto(path, image, sip_header(rng))
    else:
        asdf.AsdfFile({"data": image, "meta": {"wcs": roman_like(rng)}}).write_to(path)


def both_ways(input):
    if input.endswith(".fits"):
        found = WCS(fits.getheader(input))
        return lambda x, y: found.all_pix2world(x, y, 0), lambda ra, dec: found.all_world2pix(ra, dec, 0)
    found = asdf.open(input)["meta"]["wcs"]
    return found, found.invert


def pixels(count, margin=20):
    return [margin + 0.25 + np.arange(count) * step % (SIDE - 2 * margin) for step in (37, 1009)]


def sampled(columns, scale):
    return [np.rint(np.atleast_1d(column)[::997] * scale).tolist() for column in columns]


def sky_points(input, back=False):
    forward, backward = both_ways(input)
    given = forward(*pixels(10**6)) if back else pixels(10**6)
    return lambda: (sampled(backward(*given), 100) if back else sampled(forward(*given), 1e6), None)


def sky_one_by_one(input, count):
    forward, _ = both_ways(input)
    given = list(zip(*(axis.tolist() for axis in pixels(count))))
    return lambda: (sampled(np.transpose([forward(x, y) for x, y in given]), 1e6), None)


def cutouts(input, count):
    centers = coordinates.SkyCoord(*both_ways(input)[0](*pixels(count, 100)), unit="deg")

    def from_fits():
        with fits.open(input) as hdus:
            whole = WCS(hdus[0].header)
            for index, center in enumerate(centers):
                part = Cutout2D(hdus[0].data, center, (41, 61), wcs=whole)
                fits.writeto(f"other-{index}.fits", part.data, part.wcs.to_header(relax=True), overwrite=True)
                yield float(part.data[0, 0])

    def from_asdf():
        """Cutout2D knows no GWCS, so it is given the pixel, and the WCS is shifted beside it."""
        with asdf.open(input) as file:
            whole = file["meta"]["wcs"]
            (detector, first), *rest = [(step.frame, step.transform) for step in whole.pipeline]
            for index, center in enumerate(centers):
                part = Cutout2D(file["data"], whole.invert(center.ra.deg, center.dec.deg), (41, 61), copy=True)
                x, y = part.origin_original
                shifted = wcs.WCS([(detector, models.Shift(x) & models.Shift(y) | first), *rest])
                shifted.bounding_box = ((-0.5, 60.5), (-0.5, 40.5))
                # Passing the tree to the constructor would validate it a second time.
                output = asdf.AsdfFile()
                output.tree.update(data=np.asarray(part.data), meta={"wcs": shifted})
                output.write_to(f"other-{index}.asdf")
                yield float(part.data[0, 0])

    def remove():
        for path in Path().glob("other-[0-9]*"):
            path.unlink()

    return lambda: (list(from_fits() if input.endswith(".fits") else from_asdf()), remove)
