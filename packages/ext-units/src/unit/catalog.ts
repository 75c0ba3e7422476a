/** A unit with a name of its own. */
export interface NamedUnit {
  /** The spelling that is written. */
  readonly symbol: string;
  /** What it equals, in other units. A base unit has none. */
  readonly definition: string | undefined;
  /** Whether it takes a prefix. */
  readonly prefixed: boolean;
  /** Whether VOUnit knows the symbol. */
  readonly standard: boolean;
}

/** What a word such as `km` stands for. */
export interface Word {
  readonly prefix: string;
  /** The prefix's value. */
  readonly multiple: number;
  readonly unit: NamedUnit;
}

/** Each key holds a symbol and then its other spellings; each value is the definition. */
type Table = Readonly<Record<string, string>>;

// Constants are those of CODATA 2018 and IAU 2015.
const VOUNIT_PREFIXED: Table = {
  "m meter metre": "",
  "s second": "",
  "g gram": "",
  "A ampere amp": "",
  "K Kelvin kelvin": "",
  "mol mole": "",
  "cd candela": "",
  "rad radian": "",
  "count ct": "",
  "photon ph": "",
  "pixel pix": "",
  "voxel vox": "",
  "bit b": "",
  adu: "",
  beam: "",
  bin: "",
  chan: "",
  "byte B": "8 bit",
  "sr steradian": "rad2",
  "deg degree °": `${Math.PI} rad / (180)`,
  "arcmin arcminute": "deg / (60)",
  "arcsec arcsecond": "deg / (3600)",
  "min minute": "60 s",
  "h hour hr": "3600 s",
  "d day": "86400 s",
  "yr year a annum": "365.25 d",
  "Hz Hertz hertz": "1 / s",
  "N Newton newton": "kg m / s2",
  "J Joule joule": "N m",
  "W Watt watt": "J / s",
  "Pa Pascal pascal": "N / m2",
  "C coulomb": "A s",
  "V Volt volt": "W / A",
  "Ohm ohm Ω": "V / A",
  "S Siemens siemens": "A / V",
  "F Farad farad": "C / V",
  "Wb Weber weber": "V s",
  "T Tesla tesla": "Wb / m2",
  "H Henry henry": "Wb / A",
  "lm lumen": "cd sr",
  "lx lux": "lm / m2",
  "eV electronvolt": "1.602176634e-19 J",
  "Ry rydberg": "13.605693122994 eV",
  erg: "1e-7 J",
  "G Gauss gauss": "1e-4 T",
  "D Debye debye": "1e-29 C m / (3)",
  barn: "1e-28 m2",
  "u Da Dalton": "1.6605390666e-27 kg",
  "Angstrom angstrom AA Å": "1e-10 m",
  "AU au astronomical_unit": "149597870700 m",
  "pc parsec": "AU rad / arcsec",
  "lyr lightyear": "299792458 m yr / s",
  "solRad R_sun Rsun": "695700 km",
  "solMass M_sun Msun": "1.988409870698051e30 kg",
  "solLum L_sun Lsun": "3.828e26 W",
  "Jy Jansky jansky": "1e-26 W / (m2 Hz)",
  "R Rayleigh rayleigh": `1e10 photon / (${4 * Math.PI} m2 s sr)`,
  mag: "-0.4 dex",
};

const VOUNIT_PLAIN: Table = {
  "dB decibel": "0.1 dex",
  mas: "1e-3 arcsec",
};

const OTHER_PREFIXED: Table = {
  "l L liter litre": "1e-3 m3",
  "Gal gal": "cm / s2",
  "dyn dyne": "1e-5 N",
  "Ba Barye barye": "0.1 Pa",
  "P poise": "0.1 Pa s",
  "St stokes": "cm2 / s",
  "k Kayser kayser": "1 / cm",
  bar: "1e5 Pa",
  "Torr torr": "101325 Pa / (760)",
  "Bq becquerel": "1 / s",
  "Ci curie": "3.7e10 / s",
  "Gy gray": "J / kg",
  "Sv sievert": "J / kg",
  "kat katal": "mol / s",
  "Oe Oersted oersted": `1000 A / (${4 * Math.PI} m)`,
};

const OTHER_PLAIN: Table = {
  dex: "",
  "deg_C Celsius °C": "",
  "deg_F Fahrenheit °F": "",
  "DN dn": "",
  electron: "",
  Sun: "",
  "mgy maggy": "",
  "nmgy nanomaggy": "1e-9 mgy",
  "% percent pct": "0.01",
  micron: "um",
  "uas μas": "uarcsec",
  hourangle: "15 deg",
  "cycle cy": "360 deg",
  "spat sp": `${4 * Math.PI} sr`,
  sday: "86164.09053 s",
  "wk week": "7 d",
  fortnight: "14 d",
  "t tonne": "1000 kg",
  hectare: "1e4 m2",
  "foe Bethe bethe": "1e51 erg",
  "Mx Maxwell maxwell": "1e-8 Wb",
  "Fr Franklin statcoulomb statC esu": "g(1/2) cm(3/2) / s",
  "statA statampere": "Fr / s",
  "Bi Biot abA abampere": "g(1/2) cm(1/2) / s",
  "abC abcoulomb": "Bi s",
  "lsec lightsecond": "299792458 m",
  "earthRad R_earth Rearth": "6378100 m",
  "jupiterRad R_jup Rjup R_jupiter Rjupiter": "71492 km",
  "earthMass M_earth Mearth": "5.972167867791379e24 kg",
  "jupiterMass M_jup Mjup M_jupiter Mjupiter": "1.8981245973360505e27 kg",
  M_p: "1.67262192369e-27 kg",
  M_e: "9.1093837015e-31 kg",
  "Bol L_bol": "3.0128e28 W",
  "bol f_bol": `Bol / (${400 * Math.PI} pc2)`,
  "AB ABflux": "3.6307805477010035e-23 W / (m2 Hz)",
  "ST STflux": "0.03630780547701003 W / m3",
};

const PREFIXES: Readonly<Record<string, number>> = {
  "q quecto": 1e-30,
  "r ronto": 1e-27,
  "y yocto": 1e-24,
  "z zepto": 1e-21,
  "a atto": 1e-18,
  "f femto": 1e-15,
  "p pico": 1e-12,
  "n nano": 1e-9,
  "u micro μ": 1e-6,
  "m milli": 1e-3,
  "c centi": 1e-2,
  "d deci": 1e-1,
  "da deka deca": 1e1,
  "h hecto": 1e2,
  "k kilo": 1e3,
  "M mega": 1e6,
  "G giga": 1e9,
  "T tera": 1e12,
  "P peta": 1e15,
  "E exa": 1e18,
  "Z zetta": 1e21,
  "Y yotta": 1e24,
  "R ronna": 1e27,
  "Q quetta": 1e30,
  "Ki kibi": 2 ** 10,
  "Mi mebi": 2 ** 20,
  "Gi gibi": 2 ** 30,
  "Ti tebi": 2 ** 40,
  "Pi pebi": 2 ** 50,
  "Ei exbi": 2 ** 60,
  "Zi zebi": 2 ** 70,
  "Yi yobi": 2 ** 80,
};

/** Words that look like a prefix and a unit, but mean something else (a yard) or nothing to astropy. */
const NOT_PREFIXED = ["yd", "pcount", "dbyte"];

let units: Map<string, NamedUnit> | undefined;
let prefixes: { spelling: string; prefix: string; multiple: number }[] | undefined;

/** The meaning of a word. A name in single quotes is a base unit of the user's own. */
export function lookUp(word: string): Word | undefined {
  const whole = namedUnit(word);
  if (whole) return { prefix: "", multiple: 1, unit: whole };
  if (NOT_PREFIXED.includes(word)) return undefined;
  prefixes ??= Object.entries(PREFIXES).flatMap(([key, multiple]) =>
    key.split(" ").map((spelling, _, [prefix]) => ({ spelling, prefix, multiple })),
  );
  for (const { spelling, prefix, multiple } of prefixes) {
    const unit = word.startsWith(spelling) ? namedUnit(word.slice(spelling.length)) : undefined;
    if (!unit?.prefixed) continue;
    if (!prefix.endsWith("i") || unit.symbol === "bit" || unit.symbol === "byte") {
      return { prefix, multiple, unit };
    }
  }
  return undefined;
}

/** Whether VOUnit knows a word in just this spelling. */
export function isStandardSymbol(word: string): boolean {
  const found = lookUp(word);
  if (!found?.unit.standard || word !== found.prefix + found.unit.symbol) return false;
  // astropy leaves the attosecond out of VOUnit, because its symbol is a keyword in Python.
  if (word === "as") return false;
  // VOUnit is older than the four outermost prefixes, and allows none on these two units.
  return !found.prefix || !(/^[qrRQ]$/.test(found.prefix) || ["AU", "Angstrom"].includes(found.unit.symbol));
}

function namedUnit(name: string): NamedUnit | undefined {
  if (/^'\w+'$/.test(name)) return { symbol: name, definition: undefined, prefixed: true, standard: true };
  units ??= new Map([
    ...entriesOf(VOUNIT_PREFIXED, { standard: true, prefixed: true }),
    ...entriesOf(VOUNIT_PLAIN, { standard: true, prefixed: false }),
    ...entriesOf(OTHER_PREFIXED, { standard: false, prefixed: true }),
    ...entriesOf(OTHER_PLAIN, { standard: false, prefixed: false }),
  ]);
  return units.get(name);
}

function entriesOf(table: Table, traits: Pick<NamedUnit, "standard" | "prefixed">): [string, NamedUnit][] {
  return Object.entries(table).flatMap(([key, definition]) => {
    const names = key.split(" ");
    const unit = { symbol: names[0], definition: definition || undefined, ...traits };
    return names.map((name): [string, NamedUnit] => [name, unit]);
  });
}
