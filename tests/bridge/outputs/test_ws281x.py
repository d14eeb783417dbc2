"""The real rpi_ws281x: on SPI down to its ioctl, on PWM and PCM down to its DMA buffers."""

import pytest

from pixelbridge.config.model import Ws281xConfig
from pixelbridge.errors import OutputError, UnfitOutputError, UntrustedBusError
from pixelbridge.simulator import virtual_strip
from tests.bridge.host.pis import list_dma_channels
from tests.bridge.outputs.drills import (
    doctors_words,
    hide_module,
    ticks_during_write,
    write_together,
)
from tests.bridge.outputs.remote import encode, random_pwm, remote_outputs, strip_config
from tests.support.dma_model import DmaModel
from tests.support.spi_shim import PI_4, SpiShim
from tests.support.waiting import wait_until


def on_gpio(gpio, length=30, id="shelf", part="N0M68S40IC"):
    return strip_config(part, length, Ws281xConfig(gpio), id)


def frame(strip, seed=0):
    return encode(strip, random_pwm(strip, seed))


def shows(transfer, channel, strip, seed=0):
    shown = virtual_strip(strip.chip.part, strip.length)
    shown.feed(transfer.line(channel), transfer.clock_hz)
    return (shown.pwm == random_pwm(strip, seed)).all()


@pytest.fixture
def shim(tmp_path):
    return SpiShim(tmp_path, model=PI_4, wire_time=True)


@pytest.fixture
def dma(shim):
    with DmaModel(shim) as model:
        yield model


@pytest.mark.parametrize("part", ["N0M70S13IC", "N0M68S40IC", "N0M68S99IC"])
def test_gpio_10_shows_the_colours_with_the_librarys_own_timing(shim, part):
    strip = on_gpio(10, 300, part=part)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        assert shim.writes() == []
        outputs.write(frame(strip))
    shown = shim.wire(part, 300).strip
    assert (shown.pwm == random_pwm(strip)).all()
    # These two are why spi is the recommended output.
    reset, t0h = shown.violations
    assert "the reset before the data is 0 us" in reset
    assert "T0H is 417 ns" in t0h


def test_other_threads_run_while_the_library_waits_for_the_wire(shim):
    strip = on_gpio(10, 5400)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        ticks = outputs.run(ticks_during_write, "shelf", frame(strip))
    (write,) = shim.writes()
    ended = write.started + write.size * 8 / write.clock_hz
    assert any(write.started < tick < ended for tick in ticks)


@pytest.mark.parametrize(
    ("gpio", "function", "peripheral", "channel"),
    [(12, 0, "PWM", 0), (18, 5, "PWM", 0), (13, 0, "PWM", 1), (19, 5, "PWM", 1), (21, 0, "PCM", 0)],
)
def test_each_pin_alone(shim, dma, gpio, function, peripheral, channel):
    strip = on_gpio(gpio)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        outputs.write(frame(strip))
        outputs.close()
    (transfer,) = dma.transfers
    assert (transfer.peripheral, transfer.dma_channel) == (peripheral, 10)
    assert dma.pin_function(gpio) == function
    assert shows(transfer, channel, strip)


def test_both_pwm_channels_share_transfers_and_no_frame_is_lost(shim, dma):
    strips, count = (on_gpio(18, 1024, "long"), on_gpio(13, 5, "short")), 10
    frames = {strip.id: [frame(strip, seed) for seed in range(count)] for strip in strips}

    def transfers_needed(outputs):
        dma.transfers.clear()
        for strip in strips:
            outputs.open(strip.id)
        outputs.run(write_together, frames)
        for strip in strips:
            outputs.close(strip.id)
        for channel, strip in enumerate(strips):
            for seed in range(count):
                assert any(shows(transfer, channel, strip, seed) for transfer in dma.transfers)
        return len(dma.transfers)

    with remote_outputs(shim, *strips) as outputs:
        # Taking turns would always need twice as many. A thread that a busy machine holds up
        # misses some transfers, and that says nothing, so such a round is played again.
        wait_until(lambda: transfers_needed(outputs) < 1.5 * count)


def test_a_late_transfer_is_not_overwritten_by_the_next_frame(shim, dma):
    strip, dma.late_seconds = on_gpio(18), 0.1
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        outputs.run(write_together, {strip.id: [frame(strip, seed) for seed in range(3)]})
        outputs.close()
    assert [shows(each, 0, strip, seed) for seed, each in enumerate(dma.transfers)] == [True] * 3


def test_a_still_or_closed_strip_keeps_its_picture_while_the_other_runs(shim, dma):
    still, moving = on_gpio(18, id="still"), on_gpio(19, id="moving")
    with remote_outputs(shim, still, moving) as outputs:
        outputs.open("still")
        outputs.open("moving")
        outputs.write(frame(still, 1), "still")
        outputs.close("still")
        outputs.write(frame(moving, 2), "moving")
        outputs.close("moving")
    assert shows(dma.transfers[-1], 0, still, 1)
    assert shows(dma.transfers[-1], 1, moving, 2)


def test_pcm_beside_pwm_has_a_dma_channel_of_its_own(shim, dma):
    strips = (on_gpio(18, id="pwm"), on_gpio(21, id="pcm"))
    with remote_outputs(shim, *strips) as outputs:
        for strip in strips:
            outputs.open(strip.id)
        outputs.run(write_together, {strip.id: [frame(strip)] for strip in strips})
        wait_until(lambda: len(dma.transfers) == 2)
    assert {(t.peripheral, t.dma_channel) for t in dma.transfers} == {("PWM", 10), ("PCM", 9)}
    assert all(shows(transfer, 0, strips[0]) for transfer in dma.transfers)


def test_a_dma_error_is_cleared_though_the_other_channel_stays_open(shim, dma):
    shelf, other = on_gpio(18), on_gpio(13, id="other")
    with remote_outputs(shim, shelf, other) as outputs:
        outputs.open()
        outputs.open("other")
        dma.fail_next = True
        outputs.write(frame(other, 1), "other")
        with pytest.raises(OutputError, match="DMA error"):
            outputs.write(frame(shelf))
        outputs.close()
        outputs.open()
        outputs.write(frame(shelf, 2))
        (transfer,) = wait_until(lambda: dma.transfers)
    assert shows(transfer, 0, shelf, 2)
    assert shows(transfer, 1, other, 1)


def test_gpio_10_works_again_after_a_failed_write(shim):
    strip = on_gpio(10)
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        before = outputs.open_files()
        shim.fail_writes()
        with pytest.raises(OutputError, match="SPI transfer error"):
            outputs.write(frame(strip))
        outputs.close()
        with pytest.raises(OutputError, match="not open"):
            outputs.write(frame(strip))
        shim.fail_writes(failing=False)
        outputs.open()
        outputs.write(frame(strip))
        assert outputs.open_files() == before
    assert (shim.wire("N0M68S40IC", 30).strip.pwm == random_pwm(strip)).all()


@pytest.mark.parametrize("revision", ["d04170", "c031f9"], ids=["Pi 5", "a newer revision"])
def test_a_board_that_the_library_does_not_know_is_sent_to_spi(tmp_path, revision):
    with remote_outputs(SpiShim(tmp_path, model=PI_4, revision=revision), on_gpio(18)) as outputs:
        with pytest.raises(UnfitOutputError, match=r"Pi 5.*Use the spi output"):
            outputs.open()
        outputs.close()


@pytest.mark.parametrize(("revision", "is_known"), [("9020e0", True), ("9020e1", False)])
def test_doctor_asks_the_library_whether_it_knows_the_board(tmp_path, revision, is_known):
    shim = SpiShim(tmp_path, model="Raspberry Pi 3 Model A Plus Rev 1.1", revision=revision)
    with remote_outputs(shim, strip := on_gpio(18)) as outputs:
        told = outputs.run(doctors_words, [strip])
    assert ("does not know this board's revision" in told) is not is_known


@pytest.mark.parametrize(("length", "is_short"), [(5, True), (6, False)])
def test_a_write_on_gpio_10_that_is_too_short_for_dma_is_warned_of(shim, capfd, length, is_short):
    strip = strip_config("6812", length, Ws281xConfig(10))
    with remote_outputs(shim, strip) as outputs:
        outputs.open()
        outputs.write(encode(strip, random_pwm(strip)))
        told = outputs.run(doctors_words, [strip])
    assert (shim.writes()[0].size < 96) is is_short
    assert ["without DMA" in text for text in (told, capfd.readouterr().err)] == [is_short] * 2


@pytest.mark.parametrize(("gpio", "device"), [(18, "/dev/mem"), (10, "/dev/gpiomem")])
def test_a_device_that_the_unit_keeps_out_names_the_new_unit(shim, gpio, device):
    shim.bar(device)
    with (
        remote_outputs(shim, on_gpio(gpio)) as outputs,
        pytest.raises(OutputError, match="service --install --force"),
    ):
        outputs.open()


@pytest.mark.parametrize(
    ("gpio", "denied", "advice"),
    [(18, "/dev/mem", "needs root"), (21, "/dev/mem", "needs root"), (10, "/dev/gpiomem", "gpio")],
)
def test_a_missing_permission_is_named(shim, gpio, denied, advice):
    shim.deny(denied)
    with remote_outputs(shim, on_gpio(gpio)) as outputs, pytest.raises(OutputError, match=advice):
        outputs.open()


def test_a_failed_init_is_an_error_and_no_crash(shim):
    shim.file("/dev/gpiomem").unlink()
    shim.file("/dev/gpiomem").mkdir()
    with remote_outputs(shim, on_gpio(10)) as outputs:
        with pytest.raises(OutputError, match="Unable to initialize SPI"):
            outputs.open()
        outputs.close()


def test_gpio_10_fits_the_default_buffer_up_to_339_pixels(tmp_path):
    shim, fits = SpiShim(tmp_path, model=PI_4, bufsiz=4096), on_gpio(10, 339)
    with remote_outputs(shim, fits) as outputs:
        outputs.open()
        outputs.write(frame(fits))
    assert [write.size for write in shim.writes()] == [4088]
    with (
        remote_outputs(shim, on_gpio(10, 340)) as outputs,
        pytest.raises(UnfitOutputError, match=r"339 pixels.*spidev.bufsiz=65536"),
    ):
        outputs.open()


@pytest.mark.parametrize(("gpio", "longest"), [(18, 2728), (21, 5459)])
def test_a_strip_must_fit_one_dma_transfer(shim, dma, gpio, longest):
    with remote_outputs(shim, strip := on_gpio(gpio, longest)) as outputs:
        outputs.open()
        outputs.write(frame(strip))
        outputs.close()
    assert 65_500 < len(dma.transfers[0].buffer) < 65_536
    with (
        remote_outputs(shim, on_gpio(gpio, longest + 1)) as outputs,
        pytest.raises(UnfitOutputError, match=f"is {longest} pixels"),
    ):
        outputs.open()


def test_without_the_library_the_error_names_the_extra(shim):
    with remote_outputs(shim, on_gpio(18)) as outputs:
        outputs.run(hide_module, "_rpi_ws281x")
        with pytest.raises(UnfitOutputError, match=r"\[pi\]"):
            outputs.open()


def test_it_keeps_off_the_dma_channels_that_linux_uses(shim, dma):
    list_dma_channels(shim.folder, "11110111", 0x07F5)
    pwm, pcm = on_gpio(18), on_gpio(21, id="pcm")
    with remote_outputs(shim, pwm, pcm) as outputs:
        outputs.open()
        with pytest.raises(UntrustedBusError, match="Linux is using"):
            outputs.open("pcm")
        outputs.write(frame(pwm))
        outputs.close()
    assert [transfer.dma_channel for transfer in dma.transfers] == [7]
