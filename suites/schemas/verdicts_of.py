"""Prints Python's verdicts on the cases in a JSON file: a list of [schema, [YAML, ...]]."""

import json
import sys

import asdf
import yaml
from asdf import schema, yamlutil

CONTEXT = asdf.AsdfFile()
ROOT = "asdf://example.org/root"


def is_valid(rules, text):
    value = yaml.load(f"%TAG !x! asdf://example.org/tags/\n--- {text}", Loader=yamlutil.AsdfLoader)
    # Python otherwise skips a node that it has seen, and takes equal small numbers for one node.
    validator = schema.get_validator(rules, CONTEXT, _visit_repeat_nodes=True)
    validator.resolver.store[ROOT] = rules
    return not list(validator.iter_errors(value))


with open(sys.argv[1]) as source:
    cases = json.loads(source.read().replace('"#"', f'"{ROOT}"'))
print(json.dumps([[is_valid(rules, text) for text in texts] for rules, texts in cases]))
