"""An edit changes no more than it must, and the answers never depend on earlier versions."""

import random
import re
from itertools import pairwise, permutations
from pathlib import Path

import pytest

from slicelens.ir import ops
from slicelens_grammars.c.preprocessor.macros import Expander
from tests.c.frontends import Project
from tests.support import read_case, strip_labels

SOURCE = """#include "step.h"
int limit = 3;
int first(int n) {
  return n + STEP + __LINE__;
}
int second(count n) {
  static int calls;
  return calls += n;
}
"""
FILES = {"main.c": SOURCE, "step.h": "#define STEP 1\ntypedef int count;"}
CASES = sorted((Path(__file__).parent.parent / "cases").glob("c_*/*"))
FRAGMENTS = [*"{}();,*&=#\"'\\\n[]:?.", "/*", "if (", "else ", "int ", "case ", "\n#if 0\n", "do "]
FRAGMENTS += ["\n#endif\n", "struct s {", "goto ", "typedef ", "sizeof ", "({", "x", "1", "\n}\n"]


def changed_by(old, new, name="main.c"):
    project = Project(FILES)
    before = project.keys()
    project.write(name, FILES[name].replace(old, new))
    return [unit for unit, key in project.keys().items() if key != before[unit]]


def test_lines_above_change_no_unit():
    assert changed_by("int limit", "\n/* note */\n\nint limit") == []


def test_an_edit_changes_its_own_unit_alone():
    assert changed_by("n + STEP", "n * n + STEP") == ["first"]
    assert changed_by("= 3", "= 3 + 4") == ["limit"]


@pytest.mark.parametrize(("old", "new"), [("STEP 1", "STEP 2"), ("int count", "char *count")])
def test_an_edited_header_changes_its_users(old, new):
    assert {"first", "second"} <= set(changed_by(old, new, "step.h"))


def test_only_the_edited_function_is_expanded_again(monkeypatch):
    project = Project(FILES)
    project.outline()
    expanded, run = [], Expander.run

    def recording(self, tokens, final=True):
        expanded.extend(token[0] for token in tokens)
        return run(self, tokens, final)

    monkeypatch.setattr(Expander, "run", recording)
    project.write("main.c", SOURCE.replace("+= n", "-= n"))
    project.outline()
    assert "second" in expanded
    assert not {"first", "typedef"} & set(expanded)


def test_files_that_share_a_header_do_not_see_each_other():
    header = "".join(f"int function{i}(int);\n" for i in range(200))
    header += "typedef struct hidden handle;\n#ifdef WIDE\ntypedef long cell;\n#else\n"
    header += "typedef char cell;\n#endif\n#include <absent.h>\n"
    user = "cell get(handle *h, cell *c) { return h->size + c[1]; }\n"
    files = {
        "common.h": header,
        "plain.c": f'#include "common.h"\n{user}',
        "again.c": f'\n#include "common.h"\n{user}',
        "wide.c": f'#define WIDE\n#include "common.h"\n{user}',
        "owner.c": f'#include "common.h"\nstruct hidden {{ int id, size; }};\n{user}',
    }
    sources = [name for name in files if name.endswith(".c")]
    alone = {name: Project(files).everything(name) for name in sources}
    for order in permutations(sources):
        project = Project(files)
        assert {name: project.everything(name) for name in order} == alone


def mutate(rng, text):
    at = rng.randint(0, len(text))
    choice = rng.random()
    if choice < 0.5:
        return text[:at] + rng.choice(FRAGMENTS) + text[at:]
    if choice < 0.65:
        return text[:at] + rng.choice([*re.findall(r"\w+", text), "x"]) + " " + text[at:]
    return text[:at] + text[at + rng.choice([1, 1, 2, 5, 30, 10_000]) :]


def assert_well_formed(function, size):
    placed = [d for op, d in zip(function.ops, function.details, strict=True) if op == ops.LABEL]
    assert len(placed) == len(set(placed))
    for node, op in enumerate(function.ops):
        detail = function.details[node]
        assert all(0 <= operand < node for operand in function.operands[node])
        assert all(0 <= offset <= size for offset in function.tokens[node])
        if op in (ops.READ, ops.WRITE):
            assert detail < len(function.variables)
        if op in (ops.GOTO, ops.JUMP, ops.BRANCH):
            assert set([detail] if op == ops.GOTO else detail) <= set(placed)
    assert all(handler.label in placed for handler in function.handlers)
    for start, end, node in function.expressions:
        assert 0 <= start <= end <= size and node < len(function.ops)
    assert all(node < len(function.ops) for _, uses in function.declarations for node in uses)


def soak(seed, rounds):
    rng = random.Random(seed)
    files, _ = strip_labels(read_case(CASES[seed % len(CASES)]))
    project, original = Project(files), dict(files)
    for _ in range(rounds):
        name = rng.choice(sorted(files))
        files[name] = mutate(rng, files[name] if rng.random() < 0.6 else original[name])
        project.write(name, files[name])
        fresh = Project(files)
        for each in files:
            try:
                assert project.everything(each) == fresh.everything(each)
                units = project.outline(each).units
                assert all(a.end <= b.start for a, b in pairwise(units))
                for unit in units:
                    for function in project.frontend.lower(f"/project/{each}", unit).functions:
                        assert_well_formed(function, unit.end - unit.start)
            except Exception as error:
                error.add_note(f"in {each}, after editing {name} to:\n{files[name]}")
                raise


@pytest.mark.parametrize("first", range(4))
def test_random_damage_gives_sound_instructions_equal_to_a_fresh_start(first):
    for seed in range(first, len(CASES), 4):
        soak(seed, rounds=2)
