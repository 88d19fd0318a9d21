"""Finding the switches that a failure is for want of."""

from collections.abc import Collection
from typing import NamedTuple

from ..engine import nodes
from .lines import end_of_line
from .scene import Scene
from .scouting import Scout
from .trials import SwitchedOn


class Wanted(NamedTuple):
    """The switches to turn on. The first is tested at `position`, where its construct begins."""

    position: int
    switches: list[nodes.Switch]


def wanted_switches(scene: Scene) -> Wanted | None:
    """A least set of switches with which the outermost item is read past the line of the failure."""
    scout, failure, start = scene.scout, scene.position, scene.scout.run.start.position
    if scene.latest_item:
        outermost = scene.latest_item.outwards()[-1]
        is_next = scene.is_own_item and scene.source.columns[failure] <= outermost.column
        start = failure if is_next else outermost.start
    if scout.latest_off_switch < start:
        return None
    search = _Search(scout, start, failure)
    # Most failures have nothing to do with a switch, and one trial shows that.
    everything = SwitchedOn(scout, start, lambda name: True)
    progress = search.progress(everything)
    tested = {switch.name for _, switch in everything.turned}
    if progress > search.line_end:
        names = search.fewest(sorted(tested), progress)
    elif progress < scout.furthest:  # some switch makes a fault of what came before, say by reserving a word
        names = search.one_by_one(tested)
    else:
        return None
    return search.locate(names) if names else None


class _Search:
    def __init__(self, scout: Scout, start: int, failure: int) -> None:
        self.scout = scout
        self.start = start
        self.line_end = max(end_of_line(scout.source, failure), scout.furthest)

    def progress(self, trial: SwitchedOn) -> int:
        verdict = trial.judge()
        if verdict.passed or (verdict.unsure and verdict.is_further):
            return len(self.scout.source.stream) + 1
        return verdict.furthest

    def trial(self, names: Collection[str], start: int | None = None) -> SwitchedOn:
        return SwitchedOn(self.scout, self.start if start is None else start, set(names).__contains__)

    def fewest(self, names: list[str], progress: int) -> list[str]:
        """Leaves out half of the names at a time, then quarters, and so on."""
        # Which names were tested depends on the engine. Dividing by a key of each name keeps the result the same.
        groups = [(0, 1)]
        while groups:
            remainder, modulus = groups.pop()
            group = [name for name in names if _number(name) % modulus == remainder]
            rest = [name for name in names if name not in group]
            if group and rest and self.progress(self.trial(rest)) >= progress:
                names = rest
            elif len(group) > 1:
                groups += [(remainder, 2 * modulus), (remainder + modulus, 2 * modulus)]
        return names

    def one_by_one(self, tested: set[str]) -> list[str]:
        names: list[str] = []
        best = self.scout.furthest
        while best <= self.line_end:
            trials = {name: self.trial([*names, name]) for name in sorted(tested - set(names))}
            reached = {name: self.progress(trial) for name, trial in trials.items()}
            if not reached or max(reached.values()) <= best:
                return []
            name = max(reached, key=reached.__getitem__)
            names, best = [*names, name], reached[name]
            tested |= {switch.name for _, switch in trials[name].turned}
        return names

    def locate(self, names: list[str]) -> Wanted | None:
        """The construct begins at the latest place from which turning the switches on is enough."""
        whole = self.trial(names)
        whole.skip_before(0)  # to meet every test
        progress = self.progress(whole)
        places = sorted({position for position, _ in whole.turned})
        if not places:
            return None
        low, high = 0, len(places) - 1
        while low < high:
            middle = (low + high + 1) // 2
            if self.progress(self.trial(names, places[middle])) >= progress:
                low = middle
            else:
                high = middle - 1
        by_name: dict[str, nodes.Switch] = {}
        for position, switch in sorted(whole.turned, key=lambda turned: turned[0]):
            if position >= places[low] and (switch.name not in by_name or not by_name[switch.name].reason):
                by_name[switch.name] = switch
        return Wanted(places[low], sorted(by_name.values(), key=lambda switch: switch.reason is None))


def _number(name: str) -> int:
    return int.from_bytes(name.encode("utf-8", "surrogatepass"), "little")


def reason_for(switch: nodes.Switch) -> str:
    return switch.reason or f"this needs the switch `{switch.name}`, which is off"
