import pytest

from tests.kernel.image import build_image
from tests.kernel.pi import EmulatedPi
from tests.kernel.service import Service


def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.timeout(1800))


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    image = build_image(tmp_path_factory.mktemp("image"))
    yield image
    # pytest keeps its last folders, and this is hundreds of megabytes.
    image.initramfs.unlink()


@pytest.fixture(scope="module")
def pi(request, image, tmp_path_factory):
    """Booted once for each file, with the file's KERNEL_SETTINGS."""
    with EmulatedPi(image, tmp_path_factory.mktemp("pi"), request.module.KERNEL_SETTINGS) as pi:
        yield pi


@pytest.fixture
def service(pi):
    service = Service(pi)
    yield service
    print(service.journal())
    service.clear()
