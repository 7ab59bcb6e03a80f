"""Whichever unit of a labelled case meets a fault, all that is labelled `in` stays undimmed."""

import re
from pathlib import Path

import pytest

from slicelens.indexing.lowering import Lowering
from tests.support import check, read_case, strip_labels, workspace_of

CASES = Path(__file__).parent.parent / "cases"
NAMES = [
    "c/callee_exits.c",
    "c_calls/longjmp_skips_an_assignment.c",
    "c_calls/setjmp.c",
    "c_calls/weak_alias.c",
    "c_damage/undeclared_callback",
    "c_syntax/function_returning_function_pointer.c",
    "c_syntax/variable_length_parameter.c",
    "java/two_packages",
    "java_objects/ConstructorChain.java",
    "java_objects/CustomIterable.java",
    "java_objects/FieldOfLibrarySuperclass.java",
    "java_objects/InheritedThroughOuter.java",
    "java_objects/InstanceInitialisers.java",
    "java_objects/LambdaBesideDefaultOverload.java",
    "java_objects/LambdaCapturesThis.java",
    "java_objects/RecordBehindInterface.java",
    "java_objects/ThreadSubclass.java",
    "java_objects/imports",
    "java_statements/CaughtStackOverflow.java",
    "java_statements/CloseThrows.java",
    "java_statements/Concatenation.java",
    "jdk/FailingTask.java",
    "jdk/ImplicitCalls.java",
    "review/SwappedBuffers.java",
    "review/UnknownBase.java",
]


def units_of(files):
    with workspace_of(strip_labels(files)[0]) as workspace:
        paths = {name: f"{workspace.root}/{name}" for name in files}
        return [
            (name, unit.key)
            for name, path in paths.items()
            for unit in workspace.lowering(path).frontend.outline(path).units
        ]


@pytest.mark.parametrize("case", NAMES)
@pytest.mark.expects_fault
def test_a_fault_in_any_unit_dims_nothing_that_matters(case, monkeypatch):
    files, build = read_case(CASES / case), Lowering._build
    files = {
        name: re.sub(r"(?<= )out(`[^`]*`)?(?=( \w+`.*)?$)", "", text, flags=re.M)
        for name, text in files.items()
    }
    for name, key in units_of(files):

        def faulty(self, path, unit, failure, name=name, key=key):
            if path.endswith(f"/{name}") and unit.key == key and not failure:
                raise KeyError("surprise")
            return build(self, path, unit, failure)

        monkeypatch.setattr(Lowering, "_build", faulty)
        check(files)
