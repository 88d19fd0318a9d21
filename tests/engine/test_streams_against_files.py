"""A property: with tiny windows and short reads, `parse_items` gives the items, spans and errors of `parse_file`."""

import io
import itertools
import random
from functools import partial

import pytest

import indentation as i
from indentation import files, seq, streaming
from layouts import Lexer, aligned, block, brackets, clause, one_line

lex = Lexer(line_comment="#", block_comment=("/*", "*/"), continuation="\\", reserved=["if", "else"])
name, symbol = lex.identifier(), lex.symbol
seen_by_callbacks = set()


def closed(entries, span):
    """Each block of a sound text ends in `last`, so this notices one that a window has cut."""
    seen_by_callbacks.add((span.line, len(entries)))
    return dict(entries)["last"], len(entries)


def checked(word, span):
    if word == "refused":
        raise i.ParseError((), span.source, span.start, reason="not this name")
    return [][0] if word == "raising" else (word, span, repr(span))


entry = i.forward("entry")
body = symbol(":") >> block(entry).with_span().combine(closed)
word = name.with_span().combine(checked)
value = word | lex.string(multiline=True) | brackets(symbol("["), word.many(), symbol("]"))
conditional = seq(symbol("if") >> body, clause(symbol("else") >> body).optional())
entry.become(one_line(conditional | seq(name, body | symbol("=") >> value | lex.raw_block("|"))))
document = lex.document(aligned(entry))
# Without spans and callbacks, compiled code keeps less of the state.
bare = lex.document(aligned(name >> symbol("=") >> name))
generated = aligned(i.generate(lambda: (yield entry)))

SOUND = [
    "a = b\n",
    "é = ü  # note\n\n",
    "a = \\\nb\n",
    "a = b /* c\n\n*/\n",
    'a = "b\nc"\n',
    "a = [" + "b\n" * 90 + "]\n",
    "a |\n" + "  # text\n" * 30,
    "a:\n" + "  k = v\n" * 40 + "  last = v\n",
    "a:\n  k = v\n" + "# note\n" * 50 + "  last = v\n",
    "a:\n\tb:\n\t\tlast = v\n\tlast = v\n",
    "if:\n  last = v\nelse:\n  last = v\n",
]
BROKEN = [
    "a = = b\n",
    "a = b\n  ?\n",
    "a:\n  last = v\n  k = =\n",
    "if:\n  last = v\nelse:\n  = =\n",
    "a:\n\tlast = v\n        k = v\n",
    "a:\n  last = v\n  k = refused\n",
    "a = raising\n",
    "a:\n  k = v\n",
    "\0 = b\n",
    "a = b\0\n",
    "# \0\n",
    "a |\n  # \0\n",
    'a = "b\n\0"\n',
    "if:\n  last = v\nelse:\n  last = \0\n",
]


class Pipe(io.BytesIO):
    """Gives fewer bytes than it is asked for."""

    def __init__(self, data, rng):
        super().__init__(data)
        self.rng = rng

    def read(self, size=-1):
        return super().read(self.rng.randint(1, size) if size > 0 else size)

    def seekable(self):
        return len(self.getvalue()) % 2 == 0


@pytest.fixture(autouse=True)
def tiny_windows(monkeypatch):
    monkeypatch.setattr(streaming, "LOOKAHEAD", 24)
    monkeypatch.setattr(streaming, "LOOKAHEAD_AFTER_FAILURE", 200)
    monkeypatch.setattr(streaming, "_BATCH", 30)
    monkeypatch.setattr(files, "_PIECE", 7)


def outcome(read):
    """The items, the error, and what the callbacks of blocks were given."""
    seen_by_callbacks.clear()
    items, fault = [], None
    try:
        items.extend(read())
    except i.ParseError as error:
        fault = error.line, error.column, error.path, error.reason.startswith("byte")
    except LookupError as error:
        fault = repr(error)
    return items, fault, set(seen_by_callbacks)


def encoded(text, encoding, line_end):
    """With a bad byte for each NUL."""
    data = text.replace("\n", line_end).encode(encoding)
    return data.replace(b"\0", b"\x81") if "\0" in text else data


@pytest.mark.parametrize("seed", range(3 * len(BROKEN) + 8))
def test_the_same_as_parse_file(seed):
    rng = random.Random(seed)
    parser = generated if seed % 5 == 4 else document
    before, after = ("".join(rng.choices(SOUND, k=rng.randint(1, 8))) for _ in range(2))
    broken = BROKEN[seed % len(BROKEN)] if seed < 3 * len(BROKEN) else ""
    encoding = rng.choice(["utf-8", "utf-8-sig", "cp1252", *([] if "\0" in broken else ["utf-16", "utf-32-be"])])
    data = encoded(before + broken + after, encoding, rng.choice(["\n", "\r\n", "\r"]))
    is_text = rng.random() < 0.3

    def opened():
        return io.TextIOWrapper(Pipe(data, rng), encoding, newline="") if is_text else Pipe(data, rng)

    items, fault, seen = outcome(lambda: i.parse_file(parser, opened(), encoding=encoding))
    assert bool(fault) == bool(broken)
    streamed = outcome(lambda: i.parse_items(parser, opened(), encoding=encoding, compiled=rng.random() < 0.5))
    assert streamed[:2] == (parser.parse(before) if fault else items, fault)
    assert "\0" in broken or streamed[2] <= seen


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("rest, count", [("# \0\nc = d", 40), ("c = \0", 40), (" \0", 39), ("c = d # \0", 41)])
def test_a_bad_byte_after_an_item(compiled, rest, count):
    data = encoded("a = b\n" * 40 + rest, "utf-8", "\n")
    items, fault, _ = outcome(lambda: i.parse_items(bare, io.BytesIO(data), compiled=compiled))
    assert (len(items), fault) == (count, outcome(lambda: i.parse_file(bare, io.BytesIO(data)))[1])


@pytest.mark.parametrize("compiled", [False, True])
def test_mixed_tabs_between_the_items_themselves(compiled):
    for count in range(1, 20):
        file = io.StringIO("\ta = b\n" * count + " a = b\n" * 30)
        _, fault, _ = outcome(partial(i.parse_items, bare, file, compiled=compiled))
        assert fault == (count + 1, 2, "<file>", False)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_callback_that_raises_over_a_token_which_the_window_cut(compiled):
    text = ("a:\n  k = v\n" + '  long = "' + "text\n" * 30 + '"\n  last = v\n') * 20
    assert list(i.parse_items(document, io.StringIO(text), compiled=compiled)) == document.parse(text)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32"])
def test_an_encoding_whose_mark_is_missing(encoding):
    data = "a = b\n".encode(encoding).removeprefix("".encode(encoding))
    assert list(i.parse_items(bare, Pipe(data, random.Random(0)), encoding=encoding)) == ["b"]


def test_a_span_from_one_window_to_another():
    text = "word\n" * 200
    spans = [span for _, span in i.parse_items(lex.document(aligned(name.with_span())), io.StringIO(text))]
    assert len(set(spans)) == 200
    assert {first.through(second).text for first, second in itertools.pairwise(spans)} == {"word\nword"}
    whole = spans[0].through(spans[-1])
    assert (whole, repr(whole)) == (i.Span.of(text[:-1]), "<Span 1:1-200:5>")
    with pytest.raises(ValueError, match="not kept"):
        _ = whole.text
