"""The syntax tree. It keeps parentheses and leaves operator chains flat, since fixities are not known yet.

Names are plain text, without parentheses or backquotes: `+`, `Data.Map.lookup`, `()`, `(,)`.
"""

# ruff: noqa: F403

from .base import *
from .declarations import *
from .expressions import *
from .extended_declarations import *
from .extended_expressions import *
from .modules import *
from .patterns import *
from .types import *
