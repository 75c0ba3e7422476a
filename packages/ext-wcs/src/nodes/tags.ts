/** The tags of the nodes that hold a whole WCS: gwcs's, the ASDF standard's first, and astropy's. */
export const WCS_TAGS = [
  "tag:stsci.edu:gwcs/wcs-*",
  "tag:stsci.edu:asdf/wcs/wcs-*",
  "tag:astropy.org:astropy/wcs/*",
];

/** The tags of the transforms that come with this package. */
export const TRANSFORM_TAGS = [
  "tag:stsci.edu:asdf/transform/*",
  "tag:stsci.edu:gwcs/*",
  "tag:astropy.org:astropy/transform/*",
];

/** The tags of the other parts of a WCS, such as its frames, and of the positions that `readSky` takes. */
export const PART_TAGS = [
  "tag:stsci.edu:asdf/wcs/*",
  "tag:stsci.edu:asdf/transform/property/*",
  "tag:astropy.org:astropy/coordinates/**",
  "tag:astropy.org:astropy/units/equivalency-*",
];
