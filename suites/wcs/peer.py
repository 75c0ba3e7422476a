"""astropy's and gwcs's side of python.test.ts: peer.py TASK ARGUMENTS, both JSON in and out."""

import json
import sys
import warnings

import asdf
import numpy as np
from astropy import coordinates, units
from astropy.io import fits
from astropy.modeling import models
from astropy.table import Table
from astropy.wcs import WCS, DistortionLookupTable, Sip
from gwcs import coordinate_frames as frames
from gwcs import wcs as gwcs

rng = np.random.default_rng(13)

PARAMETERS = {
    "AZP": [(0, 3), (-40, 40)],
    "SZP": [(0, 3), (0, 360), (40, 90)],
    "SIN": [(-0.5, 0.5), (-0.5, 0.5)],
    "AIR": [(0, 90)],
    "ZPN": [(0.9, 1.1), (-0.05, 0.05), (-0.2, 0)],
    "CYP": [(0.5, 2), (0.5, 2)],
    "CEA": [(0.3, 1)],
    "BON": [(-80, 80)],
    **{code: [(-70, 70), (0, 15)] for code in ["COP", "COE", "COD", "COO"]},
    **{code: [] for code in "TAN STG ARC ZEA CAR MER SFL PAR MOL AIT PCO TSC QSC HPX XPH".split()},
}


def listed(arrays):
    return [[value if np.isfinite(value) else None for value in np.ravel(array).tolist()] for array in arrays]


def projections():
    """Each projection with random parameters and a random centre, over the whole plane and the whole sky."""
    for code, ranges in PARAMETERS.items():
        for _ in range(4):
            header = dict(CTYPE1=f"RA---{code}", CTYPE2=f"DEC--{code}", CDELT1=-1.0)
            header.update(CRVAL1=rng.uniform(0, 360), CRVAL2=rng.uniform(-90, 90))
            header.update({f"PV2_{m + 1}": rng.uniform(*ends) for m, ends in enumerate(ranges)})
            found = WCS(fits.Header(header))
            pixel = [rng.uniform(-200, 200, 150), rng.uniform(-150, 150, 150)]
            world = [rng.uniform(0, 360, 150), np.degrees(np.arcsin(rng.uniform(-1, 1, 150)))]
            yield {
                "header": found.to_header().tostring(),
                "code": code,
                "pixel": listed(pixel),
                "toWorld": listed(WCS(found.to_header()).wcs_pix2world(*pixel, 0)),
                "world": listed(world),
                "toPixel": listed(WCS(found.to_header()).wcs_world2pix(*world, 0)),
            }


def distorted_gwcs(pixel=1):
    bend = models.Mapping((0, 1, 0, 1)) | models.Polynomial2D(3, c1_0=1, c2_1=3e-8) & models.Polynomial2D(3, c0_1=1, c2_0=1e-5)
    flat = models.Shift(-150 * pixel) & models.Shift(-100 * pixel)
    if pixel == 1:
        flat = flat | bend | models.Rotation2D(25) | models.Scale(-3e-5) & models.Scale(3e-5)
        turn = models.RotateNative2Celestial(359.999, -28.5, 180)
    else:
        flat = flat | models.Multiply(-0.1 * units.arcsec / pixel) & models.Multiply(0.1 * units.arcsec / pixel)
        turn = models.RotateNative2Celestial(*[359.999, -28.5, 180] * units.deg)
    sky = frames.CelestialFrame(name="world", reference_frame=coordinates.ICRS())
    result = gwcs.WCS([(frames.Frame2D(name="detector"), flat | models.Pix2Sky_TAN() | turn), (sky, None)])
    if pixel == 1:
        result.bounding_box = ((-0.5, 299.5), (-0.5, 199.5))
    return result


def samples(folder):
    """Images of 300 by 200 pixels, each of whose values is 1000 y + x."""
    data = (1000 * np.arange(200)[:, None] + np.arange(300)).astype("float32")
    meta = {"wcs": distorted_gwcs(), "wcsinfo": {"s_region": "POLYGON ICRS 0 0 0 1 1 1 1 0"}, "gain": 2.0}
    tree = {"data": data * units.Jy, "dq": data.astype("uint32"), "amp33": np.zeros((3, 200, 128)), "meta": meta}
    asdf.AsdfFile({"roman": tree}).write_to(f"{folder}/gwcs.asdf")
    asdf.AsdfFile({"data": data, "wcs": distorted_gwcs(units.pix)}).write_to(f"{folder}/quantities.asdf")

    found = WCS(dict(CTYPE1="RA---TAN-SIP", CTYPE2="DEC--TAN-SIP", CRVAL1=10, CRVAL2=80, CRPIX1=150, CRPIX2=100))
    found.wcs.pc = [[-3e-5, 1e-5], [1e-5, 3e-5]]
    found.sip = Sip(*(np.fliplr(np.triu(rng.normal(size=(3, 3)))) * 1e-5 for _ in "AB"), None, None, found.wcs.crpix)
    for name in ["cpdis1", "cpdis2", "det2im1"]:
        setattr(found, name, DistortionLookupTable(rng.normal(size=(5, 6)).astype("float32") / 9, (0, 0), (0, 0), (64, 64)))
    hdus = found.to_fits(relax=True)
    hdus[0].data = data
    hdus[0].header.update(CTYPE1A="X", CTYPE2A="Y", CRPIX1A=3.0)
    hdus.append(fits.ImageHDU(data.astype("int32"), name="DQ"))
    hdus.writeto(f"{folder}/lookup.fits", checksum=True)

    position = coordinates.SkyCoord([10, 20.5], [1, -2], unit="deg", frame="fk5", equinox="J1975")
    asdf.AsdfFile({"table": Table({"at": position, "n": [1, 2]})}).write_to(f"{folder}/table.asdf")
    return listed([position.galactic.l.deg, position.galactic.b.deg])


def evaluate(jobs):
    """For each file: the world coordinates of some pixels, the bounding box, and the image's first value."""
    for job in jobs:
        x, y = np.array(job["pixel"], float)
        if "hdu" in job:
            with fits.open(job["file"], checksum=True) as hdus:
                hdu = hdus[job["hdu"]]
                world = WCS(hdu.header, hdus, key=job.get("key", " ")).all_pix2world(x, y, 0)
                yield {"world": listed(world), "first": float(hdu.data.flat[0])}
            continue
        with asdf.open(job["file"]) as file:
            node = file.tree
            for key in job["path"]:
                node = node[key]
            box = node.bounding_box and [[getattr(end, "value", end) for end in ends] for ends in node.bounding_box]
            yield {"world": listed(node.pixel_to_world_values(x, y)), "box": box, "frame": repr(node.output_frame.reference_frame)}


warnings.simplefilter("ignore")
result = globals()[sys.argv[1]](*map(json.loads, sys.argv[2:]))
print(json.dumps(result if isinstance(result, list) else list(result)))
