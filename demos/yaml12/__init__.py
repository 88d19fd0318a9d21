"""YAML 1.2, with the core schema. `python -m yaml12 FILE...` prints JSON.

The grammar follows the chapters of the specification (yaml.org/spec/1.2.2), and its comments give the numbers of
the productions. Where the specification passes an indentation `n` down, this grammar has a baseline in column n + 1.
"""

from .documents import stream
from .loading import MOST_EXPANSION, FrozenMapping, load_all

__all__ = ["MOST_EXPANSION", "FrozenMapping", "load_all", "stream"]
