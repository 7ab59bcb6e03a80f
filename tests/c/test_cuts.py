"""Where a long run of text is cut makes no difference to its tokens, however damaged it is."""

import random

import pytest

from slicelens_grammars.c.preprocessor import source
from tests.c.frontends import Project
from tests.c.test_edits import mutate

MACROS = """#define M(a) a
#define ALL(...) { __VA_ARGS__ }
#define TEXT(a) #a
#define OPEN M(
#define CLOSE )
#define NAME M
"""
LINES = [
    *("  if (x) {", "  }", "  }", "  } else {", "  x += M(y);", "  ALL({", "  });", "  TEXT({"),
    *("  OPEN {", "  } CLOSE", "  NAME", "  (", "  )", "  /* (", "  */", "  // (", '  "(" \\'),
    *("  '(", "#if 0", "#else", "#endif", "}", "int g(int x) {", "  x = __LINE__;"),
]


def tokens_of(project):
    stream = project.translation().stream
    places = stream.positions(0, len(stream.texts)) if stream.texts else None
    return stream.texts, places, stream.calls, stream.inactive, stream.approximations


def compare(seed, monkeypatch):
    rng = random.Random(seed)
    body = "\n".join(rng.choices(LINES, k=60))
    edited = Project("")
    for _ in range(5):
        body = mutate(rng, body)
        text = f"{MACROS}int f(int x, int y) {{\n{body}\n}}\n"
        monkeypatch.setattr(source, "_LONG_RUN", len(text))
        whole = Project(text)
        expected = tokens_of(whole), whole.everything()
        monkeypatch.setattr(source, "_LONG_RUN", 0)
        edited.write("main.c", text)
        assert (tokens_of(edited), edited.everything()) == expected, text


@pytest.mark.parametrize("first", range(2))
def test_an_edited_text_with_cuts_equals_a_fresh_one_without(first, monkeypatch):
    for seed in range(first, 20, 2):
        compare(seed, monkeypatch)
