"""The repairs that add, drop or replace a token, the likeliest first."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, takewhile

from ...engine import nodes
from ...engine.names import Name, name_token
from ...engine.survey import walk
from ..lines import PAIRS, is_first_on_line, last_of_item, on_one_line, rest_of_line
from ..rereading import Bracket, Edit, Insertion, Miss, Recorder, Run, Step
from .failure import Failure

_FEW = 4
_FURTHEST_TOKEN = 40
_SAMPLES = ["x", "X", "1", '"x"']  # for a token that is no fixed text


def _signs(misses: list[Miss]) -> list[Insertion]:
    """The fixed tokens among those that were missed."""
    found = {name: Insertion(name, miss.node) for miss in misses for name in miss.names if name.literal}
    return list(found.values())


def _operands(misses: list[Miss]) -> list[Insertion]:
    """A name, a number or the like."""
    found: dict[Name, Insertion] = {}
    for miss in misses:
        if isinstance(node := miss.node, nodes.Token) and not any(name.literal for name in name_token(node)):
            sample = next((text for text in _SAMPLES if node.pattern and node.pattern.fullmatch(text)), None)
            name = Name(sample, True) if sample else next(iter(name_token(node)), Name("x"))
            found.setdefault(name, Insertion(name, node))
    return sorted(found.values(), key=lambda token: (not token.name.literal, token.name.text != "x"))[:2]


def _signs_before(failure: Failure, step: Step, needed: bool) -> list[Insertion]:
    """What could have stood in place of an earlier token, as a rereading in which no token matches there shows."""
    blocked = failure.reading.run.repaired(Edit(step.start, step.start, Insertion(Name("\0", True))))
    recorder = Recorder(blocked, failure.reading, step.previous)
    recorder.passes(horizon=step.start)
    signs = _signs([miss for miss in recorder.misses if miss.needed is needed and not miss.state.aligned])
    return [token for token in reversed(signs) if token.name.text not in PAIRS][:_FEW]


def _between_lines(failure: Failure, needed: bool) -> Iterator[Edit]:
    """A line may have run on into the next, or taken it for its block, for want of a sign between them."""
    for head in islice(failure.line_heads(), _FEW):
        if head.start <= failure.floor or head.state.low == 0 or failure.is_within_line(head):
            return
        yield from (Edit(head.start, head.start, token) for token in _signs_before(failure, head, needed))
        if head.is_in_line:
            return


def missing_signs(failure: Failure) -> Iterator[Edit]:
    """At the failure, or before what was then misread: a line, a bracket or the last few tokens."""
    signs, head = _signs(failure.needs)[:_FEW], next(failure.line_heads(), None)
    here = [Edit(failure.position, failure.position, token) for token in signs]
    yield from here if failure.at_line_start else []
    yield from _between_lines(failure, needed=True)
    yield from here
    openings = [bracket.start for bracket in failure.brackets[:2] if bracket.start > failure.floor]
    for step in islice(failure.steps(), _FURTHEST_TOKEN if openings else 0):
        if step.start in openings:
            lacking = _signs_before(failure, step, needed=True)
            yield from (Edit(step.start, stop, token) for stop in (step.start, step.end) for token in lacking)
    if head and not failure.is_within_line(head):  # or `other_edits` will do, as no move is a rival
        for step in takewhile(lambda step: step.start > head.start, islice(failure.steps(), _FEW)):
            yield from (Edit(step.start, step.start, token) for token in signs)


def last_word_above(failure: Failure) -> list[Edit]:
    """A header that has a word too many is whole, and so the block under it is refused. A keyword is seldom one."""
    head, columns = next(failure.line_heads(), None), failure.source.columns
    if head is None or head.start < failure.floor or failure.at_end or not failure.at_line_start:
        return []
    last = rest_of_line(failure.source, head.start)[-1]
    is_a_word = re.match(r"[\w\"']", last.text) and last.text not in keywords_of(failure.reading.run)
    is_under_it = columns[head.start] < failure.column != columns[last.start]  # or the word was meant as an item
    return [Edit(last.start, last.end)] if is_a_word and is_under_it and head.start < last.start else []


def missing_operands(failure: Failure) -> list[Edit]:
    return [Edit(failure.position, failure.position, token) for token in _operands(failure.needs)]


def other_edits(failure: Failure) -> Iterator[Edit]:
    source, position = failure.source, failure.position
    rest = [] if failure.stops_short else rest_of_line(source, position)
    here = [Edit(position, found.end) for found in rest[:1]]
    steps = [] if failure.next_item and not failure.stops_short else islice(failure.steps(), _FEW)
    before = [Edit(step.start, step.end) for step in steps if failure.floor <= step.start < step.end]
    # Without one of its quotes, a string would swallow whatever is wrong.
    before = [drop for drop in before if source.places.between(drop.start, drop.stop) not in ('"', "'")]
    yield from missing_operands(failure)
    if failure.bracket and not on_one_line(source, failure.bracket.start, position):
        yield from _closings(failure, failure.bracket)
    yield from _misspellings(failure, here + before)
    yield from here
    yield from last_word_above(failure)

    texts = [found.text for found in rest]
    openers = [Name(opener, True) for opener, closer in PAIRS.items() if texts.count(closer) > texts.count(opener)]
    likely = [*_signs(failure.needs)[:_FEW], *_operands(failure.needs), *map(Insertion, openers)]
    # What is tried last separates or joins whole parts, and what is tried first lengthens a word.
    others = _signs(failure.misses if failure.stops_short else failure.fitting)
    for token in dict.fromkeys(likely + others[: -_FEW - 2 : -1] + others[:_FEW]):
        yield from (edit._replace(token=token) for edit in [Edit(position, position), *here])
    for drop in before:
        if is_first_on_line(source, drop.start):
            break
        yield drop
        yield from (Edit(drop.start, stop, token) for token in likely for stop in (drop.stop, drop.start))
    yield from _between_lines(failure, needed=False)


def all_edits(failure: Failure) -> Iterator[Edit]:
    """For recovery. Dropping several tokens explains nothing, but may let it read the lines below."""
    if failure.unclosed:
        yield from _closings(failure, failure.unclosed)
        if failure.left_its_item(failure.unclosed) or failure.level_item:
            return
    yield from missing_signs(failure)
    yield from other_edits(failure)
    if failure.stops_short or (failure.unclosed and failure.at_line_start):
        return  # the mistake is not in this line
    for last in rest_of_line(failure.source, failure.position)[1:][-2:]:
        for token in [None, *_signs(failure.needs)[:_FEW], *_operands(failure.needs)]:
            yield Edit(failure.position, last.end, token)


def _closings(failure: Failure, bracket: Bracket) -> Iterator[Edit]:
    """For a bracket that is open at the end of its line: close it there or at the end of its item, or drop it."""
    source, (_, closer) = failure.source, failure.pair(bracket)
    last_in_item = last_of_item(source, bracket.start, bracket.item.column if bracket.item else 0, 0, failure.position)
    for last in rest_of_line(source, bracket.start)[-1], last_in_item:
        if closer and last.start < failure.position:
            places = [(last.stop, last.stop), (last.start, last.start), (last.start, last.end)]
            yield from (Edit(start, stop, Insertion(Name(closer, True))) for start, stop in places)
    opening = next((step for step in failure.steps() if step.start == bracket.start), None)
    for token in [None, *(_signs_before(failure, opening, needed=True) if opening else [])]:
        yield Edit(bracket.start, bracket.end, token)


def _misspellings(failure: Failure, drops: list[Edit]) -> Iterator[Edit]:
    keywords = keywords_of(failure.reading.run) | {name.text for name in failure.names if name.is_keyword}
    for drop in drops:
        word = failure.source.places.between(drop.start, drop.stop)
        alike = [] if word in keywords else sorted(keyword for keyword in keywords if is_misspelt(word, keyword))
        yield from (drop._replace(token=Insertion(Name(keyword, True))) for keyword in alike)


def is_misspelt(word: str, keyword: str) -> bool:
    """Whether they differ only in case, in order, or by one letter."""
    if abs(len(word) - len(keyword)) > 1 or len(word) < 2 or not word.isalpha():
        return False
    mine, its = Counter(word.lower()), Counter(keyword.lower())
    differences = max((mine - its).total(), (its - mine).total())
    return differences == 0 or (differences == 1 and len(keyword) > 2 and word[0] == keyword[0])


def keywords_of(run: Run) -> set[str]:
    if "keywords" not in run.cache:
        tokens = (node for node in walk(run.root) if isinstance(node, nodes.Token))
        run.cache["keywords"] = {name.text for node in tokens for name in name_token(node) if name.is_keyword}
    return set(run.cache["keywords"])
