"""A sentence that says "reads", "writes" or "during" must be borne out by the code.

The programs are generated, with one statement a line. What each function reads, writes and calls
is then found from the text alone, so the check shares nothing with the engine.
"""

import random
import re
from collections import Counter

import pytest

from slicelens import Options
from slicelens.explanations import chains
from slicelens.explanations.why import explain
from slicelens.queries.query import answer, queries_for
from tests.support import workspace_of

FUNCTIONS, VARIABLES = 6, 6


def program(language, chance):
    """Each function calls only later ones. In Java they may throw, and `main` catches that."""

    def variable():
        return f"v{chance.randrange(VARIABLES)}"

    def statement(number):
        later = range(number + 1, FUNCTIONS)
        kinds = [
            f"{variable()} = n + 1;",
            f"n += {variable()};",
            f"{variable()} = {variable()} * 2;",
        ]
        kinds += [f"if (n > 3)\n{variable()} = 1;"]
        if later:
            callee = f"f{chance.choice(later)}"
            kinds += [f"{callee}(2);", f"n += {callee}(n);", f"while (n-- > 0)\n{callee}(1);"]
        if language == "java":
            kinds += [f"if ({variable()} > 9)\nthrow new IllegalStateException();"]
        return chance.choice(kinds)

    lines = [f"static int v{number};" for number in range(VARIABLES)]
    for number in reversed(range(FUNCTIONS)):
        body = [statement(number) for _ in range(4)]
        lines += [f"static int f{number}(int n) {{", *body, "return n;", "}"]
    if language == "c":
        return "main.c", "\n".join([*lines, "int main(void) {", "f0(1);", "return f1(2);", "}"])
    lines += ["public static void main(String[] a) {", "try {", "f0(1);"]
    lines += ["} catch (IllegalStateException e) {}", "f1(2);", "}"]
    return "A.java", "\n".join(["class A {", *lines, "}"])


class Facts:
    def __init__(self, text):
        self.lines, self.function_at, name = text.split("\n"), [], ""
        for line in self.lines:
            header = re.search(r"(\w+)\((int n|void|String.*)\) {", line)
            name = header[1] if header else name
            self.function_at.append(name)

    def callees(self, code):
        """Of the calls in the code, with theirs."""
        found = set(re.findall(r"(f\d)\((?!int)", code))
        return found.union(*(self.callees(self.text_of({name})) for name in found))

    def text_of(self, functions):
        pairs = zip(self.lines, self.function_at, strict=True)
        return "\n".join(line for line, name in pairs if name in functions)

    def with_callees(self, code):
        return f"{code}\n{self.text_of(self.callees(code))}"

    def written(self, code):
        return set(re.findall(r"(v\d) = ", self.with_callees(code)))

    def read(self, code):
        return set(re.findall(r"(v\d)(?! = )", self.with_callees(code)))


def claims(facts, reasons):
    """Each claim of the chain, with whether it holds."""
    numbers = [reason.document.line_of(reason.span[0]) for reason in reasons]
    written = set()
    for index, reason in enumerate(reasons):
        sentence, line = reason.sentence, facts.lines[numbers[index]]
        call = (re.findall(r"`(f\d\(.*?\))`", sentence) or [""])[0]
        if "reads what was written" in sentence:
            yield "reads", bool(written & facts.read(call))
        if "That write happens during" in sentence:
            is_inside = facts.function_at[numbers[index - 1]] in facts.callees(call)
            yield "write during", is_inside and bool(written & facts.written(call))
        if "read that follows happens during" in sentence:
            is_inside = facts.function_at[numbers[index + 1]] in facts.callees(call)
            yield "read during", is_inside and bool(written & facts.read(call))
        if "writes memory" in sentence:
            written = facts.written(call)
            reader = next((r for r in reasons[index + 1 :] if "That write" not in r.sentence), None)
            yield "writes", reader is None or bool(written & facts.read(reader.line))
        if name := re.match(r"`(\w+)` is written", sentence):
            written = {name[1]}
            yield "is written", f"{name[1]} = " in line or line == f"static int {name[1]};"
        if index == 0 and reason.kind == "criterion":
            written = facts.written(line)


@pytest.mark.parametrize("language", ["c", "java"])
def test_what_a_sentence_says_is_in_the_code(language, monkeypatch):
    checked = Counter()
    for seed in range(8):
        # Half of the chains are searched for from both ends at once.
        monkeypatch.setattr(chains, "_PATIENCE", 0 if seed % 2 else 10_000)
        chance = random.Random(seed)
        name, text = program(language, chance)
        facts = Facts(text)
        statements = [n + 1 for n, line in enumerate(facts.lines) if re.match(r"v\d =|n \+=", line)]
        with workspace_of({name: text}) as workspace:
            for forward in (False, True, False, True):
                criterion = workspace.criterion(f"{name}:{chance.choice(statements)}")
                queries = queries_for(workspace, [criterion], Options(forward=forward))
                (file,) = answer(queries).files
                lit = sorted({file.document.line_of(start) + 1 for start, _ in file.ranges})
                for line in chance.sample(lit, min(5, len(lit))):
                    reasons = explain(queries, workspace.criterion(f"{name}:{line}")).reasons
                    told = "\n".join(f"{each.sentence}    {each.line}" for each in reasons)
                    assert not any(each.guess for each in reasons), told
                    for claim, holds in claims(facts, reasons):
                        assert holds, f"{claim}, seed {seed}:\n{told}\n\n{text}"
                        checked[claim] += 1
    assert len(checked) == 5 and min(checked.values()) >= 3, checked
