"""A Pi with SPI on and its core clock pinned, and otherwise as it comes."""

import pytest

from tests.kernel.pi import CommandError
from tests.kernel.registers import PinChange, Transfer
from tests.kernel.scope import RESET_NS, one_wire_data, pulses
from tests.kernel.service import COMMAND, CONFIG

KERNEL_SETTINGS = ""

PAINTING = {"state": "ON", "brightness": 255, "pixels": ["#123456", "#ff0080"]}
# The controller divides 250 MHz by an even number, and never runs faster than it is asked to.
FOR_3_25_MHZ, FOR_4_MHZ = 78, 64


def is_lit(strip):
    return strip.pwm.any()


def has_gain(*levels):
    return lambda strip: (strip.gain == levels).all()


def transfers(events):
    return [event for event in events if isinstance(event, Transfer)]


def test_the_n0m70s13ic_from_an_ordinary_user_in_a_sandbox(pi, service):
    service.configure("N0M70S13IC", 2)
    service.start()
    status = pi.run(f"cat /proc/{service.show('MainPID')}/status")
    facts = dict(line.split(":\t", 1) for line in status.splitlines())
    assert (facts["Uid"].split(), int(facts["CapEff"], 16)) == (["1000"] * 4, 0)
    assert (facts["NoNewPrivs"], facts["Seccomp"]) == ("1", "2")

    frame = transfers(service.send(PAINTING, until=is_lit))[-1]
    assert one_wire_data(frame) == "34 12 56 00 ff 80"
    assert (frame.divider, frame.mode) == (FOR_3_25_MHZ, 0)
    service.stop()
    assert (service.show("Result"), service.show("NRestarts")) == ("success", "0")


def test_the_n0m68s40ic_at_the_most_pixels_that_fit(service):
    service.configure("N0M68S40IC", 324)
    service.start()
    frame = transfers(service.send(PAINTING, until=is_lit))[-1]
    assert one_wire_data(frame) == "34 12 56 00 ff 80" + " 00 00 00" * 322
    assert (frame.divider, frame.mode) == (FOR_3_25_MHZ, 0)


def test_one_pixel_more_is_refused_with_the_fix_and_gets_no_pulse(service):
    service.configure("N0M68S40IC", 325)
    with pytest.raises(CommandError):
        service.start()
    told = service.journal()
    assert "the kernel's buffer holds 4096 (324 pixels)" in told
    assert "spidev.bufsiz=65536 to the end of the line in /boot/firmware/cmdline.txt" in told
    assert "status=2" in told
    assert transfers(service.news()) == []


def test_the_n0m70s10ic_has_16_bits_and_a_gain_word(service):
    service.configure("N0M70S10IC", 2)
    service.start()
    pixels = "12 12 34 34 56 56 ff ff 00 00 80 80"
    frame = transfers(service.send(PAINTING, until=is_lit))[-1]
    assert one_wire_data(frame) == f"{pixels} c6 30"  # 11000 11000 11000 0
    assert (frame.divider, frame.mode) == (FOR_3_25_MHZ, 0)

    [frame] = transfers(service.send({"current_gain": {"r": 1, "g": 2, "b": 3}}, has_gain(1, 2, 3)))
    assert one_wire_data(frame) == f"{pixels} 08 86"  # 00001 00010 00011 0


def test_the_n0m68s72ic_has_a_clock_and_a_gain_in_each_pixel(service):
    service.configure("N0M68S72IC", 2, dimming="pwm")
    service.start()
    frame = transfers(service.send(PAINTING, until=is_lit))[-1]
    assert frame.data.hex(" ", -4) == "00000000 e9563412 e98000ff 00000000 00"
    assert (frame.divider, frame.mode) == (FOR_4_MHZ, 0)

    [frame] = transfers(service.send({"current_gain": 3}, has_gain(3, 3, 3)))
    assert frame.data.hex(" ", -4) == "00000000 e3563412 e38000ff 00000000 00"


def test_the_longest_clocked_strip_leaves_in_pieces_that_fit_the_buffer(service):
    service.configure("N0M68S72IC", 16_384, dimming="pwm")
    service.start()
    command = {"state": "ON", "brightness": 255, "color": "#123456"}
    pieces = transfers(service.send(command, until=lambda strip: strip.pwm.all()))[-17:]
    assert [len(piece.data) for piece in pieces] == [4096] * 16 + [1032]
    frame = bytes(4) + bytes.fromhex("e9563412") * 16_384 + bytes(4 + 1024)
    assert b"".join(piece.data for piece in pieces) == frame
    assert {piece.divider for piece in pieces} == {FOR_4_MHZ}


def test_the_n0m68s99ic_takes_gain_sleeps_and_wakes(service):
    service.configure("N0M68S99IC", 2, auto_sleep=False)
    service.start()
    picture, dark, gains = "12 34 56 ff 00 80", "00 00 00 00 00 00", "01 02 0c 01 02 0c"
    _wake, first, *_, frame = transfers(service.send(PAINTING, until=is_lit))
    assert (one_wire_data(first), one_wire_data(frame)) == (dark, picture)

    sent = service.send({"current_gain": {"r": 1, "g": 2, "b": 12}}, has_gain(1, 2, 12))
    frame, announcement, levels = transfers(sent)
    [pulse] = pulses(announcement)
    assert pulse.high_ns == pytest.approx(20_000, rel=0.01)
    assert min(pulse.low_before_ns, pulse.low_after_ns) > RESET_NS
    assert (one_wire_data(frame), one_wire_data(levels)) == (picture, gains)
    assert frame.divider == levels.divider == FOR_3_25_MHZ

    sleep = transfers(service.send({"sleep_mode": True}, lambda strip: strip.asleep.all()))[-1]
    assert one_wire_data(sleep) == f"{dark} 5a"
    assert pulses(sleep)[-1].low_after_ns > 250_000

    wake, first, again, levels, frame = transfers(service.send({"state": "ON"}, until=is_lit))
    [pulse] = pulses(wake)
    assert pulse.low_after_ns > 1_000_000
    assert again == announcement
    assert [one_wire_data(each) for each in (first, levels, frame)] == [dark, gains, picture]


def test_a_relay_closes_before_the_data_and_opens_after_the_dark(service):
    relay = {"gpio": 17, "active_low": True, "on_delay": 0.1, "off_delay": 0.5}
    service.configure("N0M68S40IC", 2, supplies=[{"id": "main", "relay": relay}], supply="main")
    service.start(new_unit=True)
    opened, closed = PinChange(17, True), PinChange(17, False)

    def story(events):
        return [
            one_wire_data(event) if isinstance(event, Transfer) else event
            for event in events
            if isinstance(event, Transfer) or event.gpio == 17
        ]

    assert story(service.send(PAINTING, until=is_lit)) == [opened, closed, "34 12 56 00 ff 80"]
    ending = service.send({"state": "OFF"}, until=lambda _: service.pins[17])
    assert story(ending) == ["00 00 00 00 00 00", opened]


def test_selftest_runs_for_an_ordinary_user_and_names_board_and_kernel(pi, service):
    service.configure("N0M68S99IC", 8)
    answers = "y\\n" * 6 + "\\ny\\n" * 3
    as_pi = "setpriv --reuid=pi --regid=pi --init-groups --reset-env"
    told = pi.run(f"printf '{answers}' | {as_pi} {COMMAND} selftest shelf --config {CONFIG}")
    print(told)
    assert "Board       Raspberry Pi 3 Model B\n" in told
    assert f"Kernel      {pi.run('uname -rm')}" in told

    latches = set()
    service.strip.on_latch = lambda strip: latches.add(strip.last_latch)
    service.news()
    assert latches == {"frame", "gain", "sleep", "wake"}
    assert (service.strip.violations, is_lit(service.strip)) == ([], False)
