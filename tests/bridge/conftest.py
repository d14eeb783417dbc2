import pytest

from tests.bridge.engine.rig import TO_STOP


@pytest.fixture(autouse=True)
def stop_strips():
    """A 32-bit process has room for only a few hundred threads."""
    yield
    while TO_STOP:
        TO_STOP.pop().stop()
