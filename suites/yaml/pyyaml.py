"""PyYAML's side of the YAML suite. Each command prints JSON.

read FILE pure|c   how that loader reads each text in a JSON list
write FIRST COUNT  awkward documents from both dumpers, one for each seed
"""

import datetime
import json
import random
import struct
import sys
from collections import OrderedDict

import yaml

EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


class TaggedMap(dict):
    tag = None


class TaggedList(list):
    tag = None


class TaggedText:
    def __init__(self, tag, text):
        self.tag, self.text = tag, text


def tagged(node, tag):
    node.tag = tag
    return node


def construct_tagged(loader, node):
    if isinstance(node, yaml.ScalarNode):
        # PyYAML's resolver gives =, <<, !, & and * tags that nothing constructs.
        is_word = node.tag in (f"tag:yaml.org,2002:{name}" for name in ("value", "merge", "yaml"))
        yield node.value if is_word else TaggedText(node.tag, node.value)
    elif isinstance(node, yaml.MappingNode):
        yield (mapping := tagged(TaggedMap(), node.tag))
        mapping.update(loader.construct_mapping(node))
    else:
        yield (items := tagged(TaggedList(), node.tag))
        items.extend(loader.construct_sequence(node))


def construct_entries(loader, node):
    is_omap = node.tag.endswith("omap")
    yield (result := tagged(TaggedMap(), "omap") if is_omap else tagged(TaggedList(), "pairs"))
    for item in node.value:
        ((key, value),) = item.value
        entry = [(loader.construct_object(key), loader.construct_object(value))]
        result.update(entry) if is_omap else result.extend(entry)


def make_loader(base):
    loader = type("Loader", (base,), {})
    loader.add_constructor(None, construct_tagged)
    loader.add_constructor("tag:yaml.org,2002:omap", construct_entries)
    loader.add_constructor("tag:yaml.org,2002:pairs", construct_entries)
    return loader


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def float_bits(value):
    return "nan" if value != value else struct.pack(">d", value).hex()


def milliseconds(time):
    if not isinstance(time, datetime.datetime):
        time = datetime.datetime(time.year, time.month, time.day)
    return (time.replace(tzinfo=time.tzinfo or EPOCH.tzinfo) - EPOCH) // datetime.timedelta(milliseconds=1)


def canonical(root):
    """The form that `canonical` in the unit tests' support.ts gives."""
    numbers = {}

    def visit_key(key):
        is_number = type(key) is float or (type(key) is int and abs(key) < 2**53)
        return ["number", float_bits(key + 0.0)] if is_number else visit(key)

    def visit(node):
        if node is None or isinstance(node, (bool, str)):
            return node
        if isinstance(node, int):
            return ["int", str(node)]
        if isinstance(node, float):
            return ["float", float_bits(node)]
        if isinstance(node, TaggedText):
            return ["tagged", node.tag, node.text]
        if isinstance(node, datetime.date):
            return ["date", milliseconds(node)]
        if isinstance(node, bytes):
            return ["binary", *node]
        if id(node) in numbers:
            return ["alias", numbers[id(node)]]
        numbers[id(node)] = len(numbers)
        if isinstance(node, set):
            members = (compact(visit_key(key)) for key in node)
            return ["set", *sorted(members, key=lambda text: text.encode("utf-16-be", "surrogatepass"))]
        tag = getattr(node, "tag", None)
        if tag == "pairs":
            return ["pairs", *([visit_key(key), visit(value)] for key, value in node)]
        if isinstance(node, list):
            return ["list", tag, *map(visit, node)]
        return ["map", tag, *([visit_key(key), visit(value)] for key, value in node.items())]

    return visit(root)


def load(text, loader):
    try:
        return {"value": canonical(yaml.load(text, loader))}
    except Exception as error:  # PyYAML lets ValueError, KeyError and others through.
        return {"error": str(error)}


def read(path, loader_name):
    loader = make_loader({"pure": yaml.SafeLoader, "c": yaml.CSafeLoader}[loader_name])
    with open(path, encoding="utf-8") as file:
        return [load(text, loader) for text in json.load(file)]


WORDS = "a key y No ~ = << 1 010 1e3 1.0 12:30:45 2001-01-02 __proto__ --- ... é 星 🔭 a:b x?y".split()
PIECES = [*WORDS, *"-?:,[]{}#&*!|>'\"%@`\\", ": ", " #", *[" ", "\n", "some longer words "] * 8]
RARE = [*"\t\r\0\x7f\x85\xa0\u2028\u2029\ufeff"]
TAGS = ["tag:stsci.edu:asdf/core/thing-1.0.0", "asdf://example.org/tags/other-1.0.0", "!local"]


def random_text(rng):
    count = rng.choice([0, 1, 1, 1, 2, 3, 6, 30])
    return "".join(rng.choice(RARE if rng.random() < 0.003 else PIECES) for _ in range(count))


def random_scalar(rng):
    time = EPOCH + datetime.timedelta(microseconds=rng.randrange(-(10**15), 10**16))
    number = rng.choice([0, -5, 2**53, 2**63 - 1, 1.0, -0.0, 1e17, 1e-7, float("inf"), float("nan"), rng.random()])
    other = rng.choice([None, True, time, time.date(), time.replace(tzinfo=None), rng.randbytes(rng.randrange(80))])
    text = random_text(rng)
    return rng.choice([number, other, text, text, TaggedText(rng.choice(TAGS), text)])


def random_node(rng, depth, made):
    if made and rng.random() < 0.05:
        return rng.choice(made)
    if rng.random() < depth * 0.35:
        return random_scalar(rng)
    node = rng.choice([list, list, dict, dict, TaggedMap, TaggedList, OrderedDict, set])()
    made.append(tagged(node, rng.choice(TAGS)) if hasattr(node, "tag") else node)
    for _ in range(rng.randrange(6)):
        key = rng.choice([True, 7, -2]) if rng.random() < 0.05 else random_text(rng)
        if isinstance(node, set):
            node.add(key)
        elif isinstance(node, list):
            node.append(random_node(rng, depth + 1, made))
        else:
            node[key] = random_node(rng, depth + 1, made)
    return node


def represent_omap(dumper, mapping):
    """As Python asdf writes it, with the tag on each item too."""
    tag = "tag:yaml.org,2002:omap"
    node = dumper.represented_objects[dumper.alias_key] = yaml.SequenceNode(tag, [])
    for entry in mapping.items():
        node.value.append(yaml.MappingNode(tag, [tuple(map(dumper.represent_data, entry))], flow_style=False))
    return node


def make_dumper(base, rng):
    def text(dumper, tag, value):
        return dumper.represent_scalar(tag, value, style=rng.choice([None] * 8 + list("'\"|>")))

    dumper = type("Dumper", (base,), {})
    dumper.add_representer(str, lambda self, value: text(self, "tag:yaml.org,2002:str", value))
    dumper.add_representer(TaggedText, lambda self, value: text(self, value.tag, value.text))
    dumper.add_representer(TaggedMap, lambda self, value: self.represent_mapping(value.tag, value))
    dumper.add_representer(TaggedList, lambda self, value: self.represent_sequence(value.tag, value))
    dumper.add_representer(OrderedDict, represent_omap)
    # A set's own order changes from run to run.
    members = lambda value: dict.fromkeys(sorted(value, key=repr))
    dumper.add_representer(set, lambda self, value: self.represent_mapping("tag:yaml.org,2002:set", members(value)))
    return dumper


def random_document(seed):
    rng = random.Random(seed)
    return yaml.dump(
        random_node(rng, 0, []),
        Dumper=make_dumper(rng.choice([yaml.SafeDumper, yaml.CSafeDumper]), rng),
        default_flow_style=rng.choice([None, None, None, True, False]),
        width=rng.choice([20, 80, 80]),
        indent=rng.choice([2, 2, 4]),
        allow_unicode=rng.random() < 0.8,
        explicit_start=True,
        explicit_end=True,
        version=(1, 1),
        tags={"!": "tag:stsci.edu:asdf/"},
    )


def write(first, count):
    return [random_document(seed) for seed in range(int(first), int(first) + int(count))]


if __name__ == "__main__":
    json.dump({"read": read, "write": write}[sys.argv[1]](*sys.argv[2:]), sys.stdout)
