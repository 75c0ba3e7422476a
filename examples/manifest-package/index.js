export class Spectrum {
  /** `flux` is a typed array or an NDArray. It is read back as an NDArray. */
  constructor(start, step, flux) {
    this.start = start;
    this.step = step;
    this.flux = flux;
  }
}

const converter = {
  tags: ["asdf://example.org/spectra/tags/spectrum-*"],
  types: [Spectrum],
  toTree: ({ start, step, flux }) => ({ start, step, flux }),
  fromTree: ({ start, step, flux }) => new Spectrum(start, step, flux),
};

// The manifest gives the extension's URI, its tags and their schemas, to this plugin and to read.py alike.
export default (host) =>
  host.ManifestExtension.fromUri("asdf://example.org/spectra/manifests/spectra-1.0.0", {
    resources: host.directoryMapping(new URL("resources", import.meta.url)),
    converters: [converter],
  });
