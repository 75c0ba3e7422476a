"""What astropy makes of units and times. Run as: astropy_side.py COMMAND [FILE]. Prints JSON."""

import json
import random
import sys
import warnings

import asdf
import erfa
import numpy as np
from astropy import units as u
from astropy.coordinates import EarthLocation
from astropy.time import Time, TimeDelta
from astropy.utils import iers

# The leap seconds that come with ERFA are enough, and nothing may be downloaded.
iers.conf.auto_download = False
iers.conf.auto_max_age = None

KINDS = [
    "m km cm um nm Angstrom AU pc kpc Mpc lyr solRad earthRad jupiterRad micron",
    "s ms ns min h d yr Myr Gyr wk",
    "g kg mg t solMass earthMass jupiterMass u M_p M_e",
    "rad mrad deg arcmin arcsec mas uas hourangle cycle",
    "J erg eV keV GeV Ry",
    "W mW solLum",
    "Jy mJy uJy MJy",
    "Pa hPa bar Ba Torr",
    "N dyn",
    "T G uG nT",
    "Hz GHz Bq Ci",
    "bit byte KiB MB",
    "electron", "DN", "pix Mpix", "ct kct", "K mK",
]
EQUIVALENT = {
    "spectral": (u.spectral(), "nm Angstrom m GHz Hz eV keV erg 1/cm rad/m"),
    "temperature": (u.temperature(), "K mK deg_C deg_F"),
    "temperature-energy": (u.temperature_energy(), "K MK eV keV J"),
}
LOGARITHMIC = [
    ["mag(AB)", "mag(ST)", "Jy", "mag(Jy)"],
    ["dB(mW)", "dB(W)", "W", "dex(solLum)"],
    ["dex(cm / s2)", "m / s2", "dex(m / s2)"],
    ["mag", "mmag", "dex", "dB"],
]
FORMATS = "iso isot fits yday jd mjd unix unix_tai gps cxcsec jyear byear decimalyear plot_date".split()
SCALES = ["utc", "tai", "tt", "tcg"]


def names():
    """Every name that astropy knows, and what it is in base units."""
    entries = []
    for name, unit in vars(u).items():
        if isinstance(unit, u.NamedUnit) and name in unit.names:
            parts = unit.decompose()
            base = str(u.CompositeUnit(1, parts.bases, parts.powers))
            entries.append({"name": name, "scale": parts.scale, "base": base})
    return entries


def unit_conversions():
    rng = random.Random(1)
    u.imperial.enable()
    cases = []

    def add(source, target, equivalency=None, value=None):
        value = rng.uniform(1, 10) * 10 ** rng.randint(-3, 3) if value is None else value
        rules = EQUIVALENT[equivalency][0] if equivalency else []
        try:
            result = u.Unit(source).to(u.Unit(target), value, rules)
        except u.UnitsError:
            result = None
        cases.append({"value": value, "from": source, "to": target, "equivalency": equivalency, "result": result})

    for _ in range(500):
        kinds = [kind.split() for kind in rng.sample(KINDS, rng.randint(1, 3))]
        powers = [rng.choice([1, 1, -1, -1, 2, -2, 3, 0.5, -1.5]) for _ in kinds]
        add(*(spell(rng, kinds, powers) for _ in range(2)))
    for _ in range(40):
        add(*(rng.choice(kind.split()) for kind in rng.sample(KINDS, 2)))
    for name, (_, units) in EQUIVALENT.items():
        for _ in range(30):
            add(*rng.sample(units.split(), 2), name)
    for units in LOGARITHMIC:
        for _ in range(10):
            add(*rng.sample(units, 2), value=rng.uniform(1, 25))
    return cases


def spell(rng, kinds, powers):
    """A random unit of these kinds, in the generic spelling or in VOUnit."""
    factors = [(rng.choice(kind), power) for kind, power in zip(kinds, powers)]
    scale = rng.choice(["", "", "", "1e-17", "2.5", "10**3"])
    if rng.random() < 0.5:
        return scale + ".".join(f"{name}**({power})" for name, power in factors)
    return f"{scale} {u.CompositeUnit(1, [u.Unit(name) for name, _ in factors], powers)}".replace(" 1 /", " /").strip()


def time_conversions():
    rng = random.Random(1)
    moments = [Time(rng.uniform(41400, 61000), format="mjd") for _ in range(200)]
    for year, month, _ in erfa.leap_seconds.get():
        if (year, month) > (1972, 1):
            midnight = Time(f"{year}-{month:02}-01")
            moments += [midnight + offset * u.s for offset in (-43200.25, -20.5, -1.25, -0.75, 0.25)]
    return [time_case(rng, moment) for moment in moments]


def time_case(rng, moment):
    formats, scales = rng.choices(FORMATS, k=2), rng.choices(SCALES, k=2)
    value = getattr(Time(getattr(moment, scales[0]), precision=9), formats[0])
    result = Time(getattr(Time(value, format=formats[0], scale=scales[0]), scales[1]), precision=9)
    return {
        "value": value, "formats": formats, "scales": scales,
        "result": getattr(result, formats[1]), "jd": [result.jd1, result.jd2],
    }


def samples():
    """The same values as `samples` in astropy.test.ts."""
    place = EarthLocation.from_geocentric(6378.1, 1.5, -2, "km")
    geodetic = EarthLocation.from_geodetic(-155.5, 19.8, 4200)
    return {
        "unit": u.km / u.s / u.Mpc,
        "length": 3 * u.km,
        "noise": 2.5 * u.Jy / u.Hz**0.5,
        "scaled": 7 * u.Unit("1e-20 W / (m2 nm)"),
        "angle": 1.5 * u.hourangle,
        "pure": 0.25 * u.dimensionless_unscaled,
        "image": np.array([[1, 2], [3, 4]], "f4") * u.MJy / u.sr,
        "converted": [1000, 2000] * u.m,
        "isot": Time("2016-12-31T23:59:60.500"),
        "iso": Time("2020-01-02 03:04:05.678", scale="tai"),
        "yday": Time("2020:060:12:00:00.000"),
        "fits": Time("2020-01-02T03:04:05.000", format="fits"),
        "zoned": Time("2020-01-02T01:04:05"),
        "epoch": Time("J2000.000"),
        "besselian": Time(1950.0, format="byear"),
        "mjd": Time(58849.25, format="mjd", scale="tdb", location=place),
        "observatory": Time("2020-01-02T00:00:00", scale="tt", location=geodetic),
        "gps": Time(630720013.0, format="gps"),
        "unix_tai": Time(946684832.0, format="unix_tai"),
        "dates": Time(["2020-01-01T00:00:00", "2021-06-01T12:00:00"]),
        "days": Time([[51544.0, 51545.5]], format="mjd"),
        "computed": Time(["2020-01-01T03:00:00"]).replicate(format="jd"),
        "exposure": TimeDelta(133.76, format="sec"),
        "gaps": TimeDelta([1.5, -0.25], format="jd", scale="tai"),
    }


def write(path):
    asdf.AsdfFile(samples(), version="1.5.0").write_to(path)


def open_noting_warnings(path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with asdf.open(path, lazy_load=False, copy_arrays=True) as file:
            return dict(file.tree), [str(warning.message) for warning in caught]


def compare(path):
    """The samples that the file does not hold as equal objects, and the warnings from opening it."""
    tree, messages = open_noting_warnings(path)
    unequal = [f"{key}: {tree[key]!r}" for key, sample in samples().items() if not is_equal(tree[key], sample)]
    return {"unequal": unequal, "warnings": messages}


def is_equal(found, sample):
    if type(found) is not type(sample) or not np.all(found == sample):
        return False
    if not isinstance(sample, (Time, TimeDelta)):
        return getattr(found, "unit", None) == getattr(sample, "unit", None)
    if getattr(sample, "location", None) is not None:
        if not u.allclose(found.location.geocentric, sample.location.geocentric, rtol=1e-14):
            return False
    return (found.format, found.scale) == (sample.format, sample.scale)


def compare_units(path):
    """The keys under `units` whose value is not the unit that the key spells."""
    tree, _ = open_noting_warnings(path)
    return [f"{text}: {unit!r}" for text, unit in tree["units"].items() if unit != u.Unit(text)]


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
