import pytest

from slicelens.runtime.faults import ContainedFaultError, FaultLog, failing_on_faults

_FAULT_LOG = pytest.StashKey[FaultLog]()


def pytest_configure(config):
    config.addinivalue_line("markers", "expects_fault: the test makes slicelens contain a fault")


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop(session):
    """One log serves all tests, since a server that a fixture starts may serve several."""
    with failing_on_faults() as session.stash[_FAULT_LOG]:
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A contained fault fails the test. With `expects_fault`, the lack of one does."""
    try:
        result = yield
    except BaseException as error:
        if faults := item.session.stash[_FAULT_LOG].take():
            error.add_note(str(ContainedFaultError(faults)))
        raise
    if not _take_expected_faults(item) and item.get_closest_marker("expects_fault"):
        pytest.fail("the test is marked expects_fault, but no fault was contained")
    return result


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item):
    """A server or a worker may meet a fault after the test's last line."""
    result = yield
    _take_expected_faults(item)
    return result


def _take_expected_faults(item):
    faults = item.session.stash[_FAULT_LOG].take()
    if faults and not item.get_closest_marker("expects_fault"):
        raise ContainedFaultError(faults)
    return faults


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """No test, and no process that a test starts, touches the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SLICELENS_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield
