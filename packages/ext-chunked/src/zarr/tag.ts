/** The tag of asdf-zarr, which is its extension's URI too. It has no schema. */
export const ZARR_TAG = "asdf://asdf-format.org/zarr/tags/zarr-1.0.0";
