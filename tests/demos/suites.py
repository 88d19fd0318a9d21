"""Run a demo on its language's public test suite: python tests/demos/suites.py {yaml,nestedtext} FOLDER

yaml        branch `data` of github.com/yaml/yaml-test-suite, by Ingy döt Net and its contributors
nestedtext  github.com/KenKundert/nestedtext_tests, by Ken and Kale Kundert
"""

import argparse
import base64
import io
import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "demos"))

import mini_yaml
import nested_text
import yaml12
from indentation import ParseError, parse_file

# The suite wants this refused as bad UTF-8. It is good UTF-16 with a byte-order mark, which `parse_file` reads.
READ_ON_PURPOSE = {"asylum"}


def outcome(load, data):
    try:
        return parse_file(load, io.BytesIO(data))
    except ParseError as error:
        return error


def same(ours, theirs):
    """Equality that tells True from 1. JSON has one kind of number, so 1.0 is 1."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return ours.keys() == theirs.keys() and all(same(ours[key], theirs[key]) for key in ours)
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(same, ours, theirs))
    return ours == theirs and isinstance(ours, bool) == isinstance(theirs, bool)


def json_documents(text):
    documents = []
    while text := text.lstrip():
        value, end = json.JSONDecoder().raw_decode(text)
        documents.append(value)
        text = text[end:]
    return documents


def yaml_verdicts(folder):
    """mini_yaml may refuse any case, but what it reads it must read as yaml12 does."""
    for source in sorted(folder.rglob("in.yaml")):
        case, data = source.parent, source.read_bytes()
        if case.relative_to(folder).parts[0] in ("name", "tags"):  # links to the same cases
            continue
        found, short = outcome(yaml12.load_all, data), outcome(mini_yaml.config, data)
        if (case / "error").exists():
            right = isinstance(found, ParseError)
        elif (case / "in.json").exists():
            right = same(found, json_documents((case / "in.json").read_text(encoding="utf-8")))
        else:
            right = not isinstance(found, ParseError)
        if right and not isinstance(short, ParseError) and not same([short], found or [None]):
            right, found = False, f"mini_yaml reads {short!r}"
        yield case.relative_to(folder), right, found


def nestedtext_verdicts(folder):
    """An invalid case must be refused on the suite's line."""
    path = folder / "tests.json"
    for name, case in json.loads(path.read_bytes())["load_tests"].items() if path.exists() else ():
        found = outcome(nested_text.load, base64.b64decode(case["load_in"]))
        if error := case.get("load_err"):
            yield name, isinstance(found, ParseError) and found.line == error["lineno"] + 1, found
        else:
            yield name, found == case["load_out"], found


def main():
    suites = {"yaml": yaml_verdicts, "nestedtext": nestedtext_verdicts}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", choices=suites)
    parser.add_argument("folder", nargs="?", default="", help="a checkout of the suite")
    options = parser.parse_args()
    folder = Path(options.folder)
    if not options.folder or not folder.exists():
        print(f"No {options.suite} suite {f'at {folder}' if options.folder else 'was given'}, so it is not run.")
        return 0
    verdicts = list(suites[options.suite](folder))
    if not verdicts:
        print(f"{folder} holds no cases of the {options.suite} suite.")
        return 1
    for name, right, found in verdicts:
        if not right:
            print(f"{name}: {'read on purpose, as UTF-16' if name in READ_ON_PURPOSE else found}")
    passed = sum(right for _, right, _ in verdicts)
    print(f"{options.suite}: {passed} of {len(verdicts)} cases right")
    return int(any(not right and name not in READ_ON_PURPOSE for name, right, _ in verdicts))


if __name__ == "__main__":
    sys.exit(main())
