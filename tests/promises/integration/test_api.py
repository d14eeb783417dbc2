"""Only Home Assistant's Python can parse the integration, so its API is compared there."""

import pytest

from tests.promises.api import breaks
from tests.support.released import RELEASES, ROOT, released_tree


@pytest.mark.parametrize("version", RELEASES)
def test_the_integration_keeps_the_released_api(version):
    assert breaks("custom_components.pixelbridge", released_tree(version), ROOT) == []
