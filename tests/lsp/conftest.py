import pytest

from benchmarks.client import Client


@pytest.fixture
def client():
    """A server of the test's own, not yet initialised."""
    with Client() as client:
        yield client


@pytest.fixture(scope="module")
def shared_client():
    """Starting a server takes a second, so tests that leave no trace share one. It has no folders,
    so the folder of each test's files becomes a workspace of its own."""
    with Client() as client:
        client.initialize()
        yield client
