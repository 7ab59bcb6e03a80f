from contextlib import ExitStack

import pytest

from soundness.runners import open_runner


@pytest.fixture(scope="session")
def runners():
    with ExitStack() as stack:
        yield {name: stack.enter_context(open_runner(name)) for name in ("c", "java")}
