"""`yaml12` against PyYAML's pure-Python loader on real files: python -m benchmarks.yaml_speed [FOLDER...]

With no folder it reads the YAML files that are installed beside this Python, or under /usr/share and /usr/lib.
"""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

import yaml

import yaml12
from indentation import ParseError

from .measure import best_times

_MOST_FILES = 300
_LARGEST_FILE = 100_000  # so that no one file decides the result


def installed_folders() -> list[Path]:
    python = Path(sys.base_prefix)
    # A Python that pyenv built lies inside pyenv's own checkout, which has workflows.
    return [python.parents[1] if python.parent.name == "versions" else python, Path("/usr/share"), Path("/usr/lib")]


def real_files(folders: Iterable[Path]) -> list[str]:
    """The texts of files that PyYAML reads, spread evenly over each folder."""
    texts = []
    for folder in folders:
        found = (Path(parent, name) for parent, _, names in os.walk(folder) for name in names)
        paths = sorted(path for path in found if path.suffix in (".yaml", ".yml"))
        for path in paths[:: len(paths) // _MOST_FILES + 1]:
            try:
                if path.stat().st_size <= _LARGEST_FILE:
                    text = path.read_text(encoding="utf-8")
                    _load_with_pyyaml(text)
                    texts.append(text)
            except (OSError, ValueError, yaml.YAMLError):
                continue
    return texts


def _load_with_pyyaml(text: str) -> list[object]:
    return list(yaml.load_all(text, yaml.SafeLoader))


def _is_yaml_1_2(text: str) -> bool:
    try:
        yaml12.load_all(text)
    except ParseError:
        return False
    return True


def yaml_speed(folders: Iterable[Path] = ()) -> float | None:
    """Print and give how many times as fast `yaml12` is, once it is compiled. None if there are no files."""
    found = real_files(list(folders) or installed_folders())
    texts = [text for text in found if _is_yaml_1_2(text)]
    if not texts:
        print("YAML: found no files to read; give a folder to python -m benchmarks.yaml_speed")
        return None
    times = best_times(
        {
            "yaml12": lambda: [yaml12.load_all(text) for text in texts],
            "PyYAML": lambda: [_load_with_pyyaml(text) for text in texts],
        },
        rounds=3,
    )
    ratio = times["PyYAML"] / times["yaml12"]
    files = f"{len(texts)} files ({sum(map(len, texts)) // 1000:,} kB; {len(found) - len(texts)} more were refused)"
    print(f"YAML: on {files}, yaml12 is {ratio:.1f} times as fast as PyYAML's pure-Python loader")
    return ratio


if __name__ == "__main__":
    sys.exit(yaml_speed(map(Path, sys.argv[1:])) is None)
