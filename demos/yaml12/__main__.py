"""Print YAML files as JSON. JSON has no cycles, so an alias inside its own anchor is `{"$alias": name}`."""

import sys

from . import json_output, load_all


def load_without_cycles(text: str) -> list[object]:
    return load_all(text, recursive_alias=lambda name: {"$alias": name})


if __name__ == "__main__":
    sys.exit(json_output.main("python -m yaml12", load_without_cycles, [".yaml", ".yml"]))
