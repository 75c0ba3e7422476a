import { splitTagVersion, UsageError } from "@asdf-ts/core";
import type { SchemaFile } from "@asdf-ts/core/testing";

/** The files of a Python package whose entry points give Python's asdf these schemas and manifests, by path. */
export function pythonPackage(files: readonly SchemaFile[]): Record<string, string> {
  const manifests = files.filter((one) => one.extensionUri);
  if (manifests.length === 0)
    throw new UsageError("no-schemas", "a Python package needs an extension with tags");
  const [stem, version = "1.0.0"] = splitTagVersion(manifests[0].extensionUri as string);
  const short = stem
    .toLowerCase()
    .replace(/^.*[/:](asdf-)?/, "")
    .replace(/[^a-z\d]+/g, "_");
  // It is not named as the npm package is, or Python would compare their versions when it reads a file's history.
  const module = `asdf_${short}_schemas`;
  return {
    "pyproject.toml": project(module, version),
    [`${module}/__init__.py`]: entryPoints(files, manifests),
    ...Object.fromEntries(files.map(({ path, text }) => [`${module}/${path}`, text])),
  };
}

function project(module: string, version: string): string {
  return `[build-system]
requires = ["setuptools>=62.3"]
build-backend = "setuptools.build_meta"

[project]
name = "${module.replaceAll("_", "-")}"
version = "${version}"
description = "ASDF schemas and manifests, exported by asdf-ts"
dependencies = ["asdf>=2.14"]

[project.entry-points."asdf.resource_mappings"]
${module} = "${module}:get_resource_mappings"

[project.entry-points."asdf.extensions"]
${module} = "${module}:get_extensions"

[tool.setuptools.packages.find]
include = ["${module}*"]

[tool.setuptools.package-data]
"*" = ["*.yaml"]
`;
}

function entryPoints(files: readonly SchemaFile[], manifests: readonly SchemaFile[]): string {
  const lines = (items: string[]): string => items.map((item) => `    ${item},\n`).join("");
  return `"""Schemas and manifests, written by \`asdf-ts export-schemas --python\`."""

from pathlib import Path

from asdf.extension import ManifestExtension

FILES = {
${lines(files.map(({ uri, path }) => `${JSON.stringify(uri)}: ${JSON.stringify(path)}`))}}

MANIFESTS = [
${lines(manifests.map(({ uri }) => JSON.stringify(uri)))}]


class TaggedMap(dict):
    """A map that is read and written under its \`tag\`."""


class TaggedList(list):
    """A list that is read and written under its \`tag\`."""


class TaggedText(str):
    """A string that is read and written under its \`tag\`."""


KINDS = {dict: TaggedMap, list: TaggedList, str: TaggedText}


def tagged(tag, node):
    """A copy of a dict, list or string that is validated and written under this tag."""
    value = next(kind(node) for plain, kind in KINDS.items() if isinstance(node, plain))
    value.tag = tag
    return value


class PlainConverter:
    """Keeps each node as it is. Put converters for classes of your own before it in \`get_extensions\`."""

    tags = ["**"]
    types = list(KINDS.values())

    def select_tag(self, value, tags, ctx):
        return value.tag

    def to_yaml_tree(self, value, tag, ctx):
        return next(plain(value) for plain in KINDS if isinstance(value, plain))

    def from_yaml_tree(self, node, tag, ctx):
        return tagged(tag, node)


def get_resource_mappings():
    folder = Path(__file__).parent
    return [{uri: (folder / path).read_bytes() for uri, path in FILES.items()}]


def get_extensions():
    return [ManifestExtension.from_uri(uri, converters=[PlainConverter()]) for uri in MANIFESTS]
`;
}
