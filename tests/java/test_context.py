"""What stays readable around a slice, and that no token belongs to nothing."""

from pathlib import Path

import pytest

from slicelens_grammars.java.syntax.text import without_comments
from tests.java.hosts import Project, path_of
from tests.support import check, read_case, strip_labels

CASES = sorted((Path(__file__).parents[1] / "cases").glob("java*/*.java"))


def test_headers_braces_and_declarations_are_kept():
    check("""
        class Readable {
          static int run(final int n, int spare) throws Exception { //= kept`static int run`
            final int a; //= kept`final int a;`
            int b = 1; //= dim`int b = 1;`
            if (n > 0) { //= in`if` kept`{`
              a = n; //= kept`a = n;`
            } else { //= kept`} else {`
              a = 2;
              b++; //= dim`b++;`
            }
            while (b < 3) { b++; } //= dim`while (b < 3) { b++; }`
            return a; //= slice`a`
          } //= kept`}`
        }
    """)


def test_the_name_of_a_method_stands_for_its_result():
    check("""
        class Named {
          static int run(int n) { //= slice`run`
            int a = n; //= in
            int b = n; //= out
            return a; //= in
          }
        }
    """)


def unclaimed_text(project, name):
    """The code in units that no node lights and no structure keeps."""
    left = bytearray(without_comments(project.texts[path_of(name)])[0])
    pieces = []
    for unit in project.outline(name).units:
        for function in project.frontend.lower(path_of(name), unit).functions:
            kept = [tokens for _, _, tokens in function.structures]
            kept += [tokens for tokens, _ in function.declarations]
            for tokens in (*function.tokens, *kept):
                for start, end in zip(tokens[::2], tokens[1::2], strict=True):
                    assert 0 <= start <= end <= unit.end - unit.start
                    left[unit.start + start : unit.start + end] = b" " * (end - start)
        pieces += left[unit.start : unit.end].split()
    return pieces


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_every_token_can_be_shown(case):
    assert unclaimed_text(Project(strip_labels(read_case(case))[0]), case.name) == []
