"""Going over a parse again: as it was, or as if the input had been repaired."""

from .items import Item, Step
from .reader import Outcome, Reader
from .recorder import Bracket, Miss, Recorder
from .rereader import Passed, Rereader
from .run import ANY_SWITCH, Accept, Edit, Insertion, Move, Repair, Run, StandIn, TurnOn

__all__ = ["ANY_SWITCH", "Accept", "Bracket", "Edit", "Insertion", "Item", "Miss", "Move", "Outcome", "Passed"]
__all__ += ["Reader", "Recorder", "Repair", "Rereader", "Run", "StandIn", "Step", "TurnOn"]
