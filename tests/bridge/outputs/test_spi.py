import re

import pytest

from pixelbridge.chips import CHIPS
from pixelbridge.config.model import SpiConfig
from pixelbridge.errors import OutputError, UnfitOutputError
from tests.bridge.outputs.drills import hide_module
from tests.bridge.outputs.remote import encode, random_pwm, remote_outputs, strip_config
from tests.support.spi_shim import SPI0, SPI_DEVICES, SpiShim

SHELF = strip_config("N0M68S40IC", 8, SpiConfig())
FRAME = encode(SHELF, random_pwm(SHELF))


@pytest.fixture
def shim(tmp_path):
    return SpiShim(tmp_path)


def test_each_chip_gets_1024_pixels_in_one_write(shim):
    strips = [
        strip_config(chip.part, 1024, SpiConfig(device), chip.part)
        for chip, device in zip(CHIPS, SPI_DEVICES, strict=False)
    ]
    with remote_outputs(shim, *strips) as outputs:
        for strip in strips:
            outputs.open(strip.id)
            assert shim.writes(strip.output.device) == []
            outputs.write(encode(strip, random_pwm(strip)), strip.id)
    for strip in strips:
        shown = shim.wire(strip.chip.part, 1024, strip.output.device).strip
        assert (shown.pwm == random_pwm(strip)).all()
        assert (shown.writes, shown.violations) == (1, [])


def test_a_clocked_frame_is_split_by_spidev_and_still_shown(tmp_path):
    shim = SpiShim(tmp_path, bufsiz=4096)
    strip = strip_config("N0M68S72IC", 2000, SpiConfig(speed_hz=8_000_000))
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        outputs.write(encode(strip, random_pwm(strip)))
    size = 4 + 2000 * 4 + 4 + 125
    assert [(write.size, write.clock_hz, write.mode) for write in shim.writes()] == [
        (4096, 8_000_000, 0),
        (size - 4096, 8_000_000, 0),
    ]
    shown = shim.wire("N0M68S72IC", 2000).strip
    assert (shown.pwm == random_pwm(strip)).all()
    assert shown.violations == []


def test_spidev_would_tear_a_one_wire_frame_that_got_past_the_check(tmp_path):
    shim = SpiShim(tmp_path, bufsiz=4096)
    too_long = strip_config("N0M68S40IC", 400, SpiConfig())
    with remote_outputs(shim, SHELF) as outputs:
        outputs.open()
        outputs.write(encode(too_long, random_pwm(too_long)))
    torn = shim.wire("N0M68S40IC", 400).strip
    assert torn.frames == 2
    assert torn.violations


@pytest.mark.parametrize("part", ["N0M70S10IC", "N0M68S40IC", "N0M68S99IC"])
@pytest.mark.parametrize(
    ("bufsiz", "length", "advice"),
    [(4096, 1024, r"\((\d+) pixels\).*spidev.bufsiz=65536"), (1 << 20, 6000, r"is (\d+) pixels")],
)
def test_a_refusal_names_the_longest_strip_that_is_never_split(
    tmp_path, part, bufsiz, length, advice
):
    shim = SpiShim(tmp_path, bufsiz=bufsiz)
    with remote_outputs(shim, strip_config(part, length, SpiConfig())) as outputs:
        with pytest.raises(UnfitOutputError, match=advice) as refusal:
            outputs.open()
        with pytest.raises(OutputError, match="not open"):
            outputs.write(FRAME)
    longest = int(re.search(advice, str(refusal.value))[1])
    fits = strip_config(part, longest, SpiConfig())
    with remote_outputs(
        shim, fits, strip_config(part, longest + 1, SpiConfig(), "over")
    ) as outputs:
        with pytest.raises(UnfitOutputError):
            outputs.open("over")
        outputs.open()
        outputs.write(encode(fits, random_pwm(fits)))
    (write,) = shim.writes()
    assert min(bufsiz, 65532) - 150 < write.size <= min(bufsiz, 65532)


def test_a_missing_device_names_its_fix_and_opens_once_it_is_there(tmp_path):
    shim = SpiShim(tmp_path, devices=())
    with remote_outputs(shim, SHELF) as outputs:
        with pytest.raises(OutputError, match=r"/dev/spidev0\.0.*dtparam=spi=on"):
            outputs.open()
        shim.add_device(SPI0)
        outputs.open()
        outputs.write(FRAME)
    assert len(shim.writes()) == 1


def test_a_forbidden_device_names_the_group(shim):
    shim.deny(SPI0)
    with remote_outputs(shim, SHELF) as outputs, pytest.raises(OutputError, match="-aG spi"):
        outputs.open()


def test_a_device_that_the_unit_keeps_out_names_the_new_unit(shim):
    shim.bar(SPI0)
    with remote_outputs(shim, SHELF) as outputs, pytest.raises(OutputError) as refused:
        outputs.open()
    assert "service --install --force" in str(refused.value) and "usermod" not in str(refused.value)


def test_a_plain_file_is_refused_untouched_and_not_left_open(shim, tmp_path):
    file = tmp_path / "notes.txt"
    file.write_text("mine")
    with remote_outputs(shim, strip_config("6812", 8, SpiConfig(str(file)))) as outputs:
        outputs.close()
        before = outputs.open_files()
        with pytest.raises(OutputError, match="is not an SPI device"):
            outputs.open()
        assert outputs.open_files() == before
    assert file.read_text() == "mine"


def test_without_spidev_the_error_names_the_extra(shim):
    with remote_outputs(shim, SHELF) as outputs:
        outputs.run(hide_module, "spidev")
        with pytest.raises(UnfitOutputError, match=r"\[pi\]"):
            outputs.open()


def test_it_works_again_after_a_failed_write(shim):
    with remote_outputs(shim, SHELF) as outputs:
        outputs.open()
        before = outputs.open_files()
        shim.fail_writes()
        with pytest.raises(OutputError, match="Input/output error"):
            outputs.write(FRAME)
        outputs.close()
        outputs.close()
        shim.fail_writes(failing=False)
        outputs.open()
        outputs.write(FRAME)
        assert outputs.open_files() == before
    assert [write.data for write in shim.writes()] == [FRAME.tobytes()]
