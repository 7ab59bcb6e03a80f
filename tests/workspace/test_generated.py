"""Generated code, at the sizes that generators reach."""

import pytest

from benchmarks.generated import SHAPES, program
from slicelens.runtime.interpreter import run_deep
from tests.support import texts, workspace_of

SIZES = {"long function": 10_000, "switch": 2000, "else-if chain": 1000, "sum of terms": 5000}


def slice_of(language, statements):
    file, text, criterion = program(language, statements)
    with workspace_of({file: text}) as workspace:
        return run_deep(lambda: workspace.slice(criterion))


@pytest.mark.parametrize("language", ["c", "java"])
@pytest.mark.parametrize("shape", SHAPES)
def test_shape(language, shape):
    statements = SHAPES[shape](SIZES[shape])
    result = slice_of(language, statements)
    lit = " ".join(texts(result.files[0]))
    assert result.complete and not result.assumptions
    assert lit.count("x = ") >= statements.count("x = ")
    assert "y = " not in lit


@pytest.mark.parametrize("language", ["c", "java"])
def test_nesting_past_every_limit_dims_nothing_that_matters(language):
    result = slice_of(language, f"x = {'(' * 150_000}n{')' * 150_000};")
    assert "(n)" not in " ".join(texts(result.files[0], "dimmed"))
    assert result.assumptions
