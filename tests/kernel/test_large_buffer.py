"""A Pi whose kernel was started as the bridge advises for long strips."""

from tests.kernel.registers import Transfer
from tests.kernel.scope import one_wire_data

KERNEL_SETTINGS = "spidev.bufsiz=65536"


def test_the_longest_strip_leaves_in_one_transfer(service):
    service.configure("N0M68S40IC", 5443)
    service.start()
    command = {"state": "ON", "brightness": 255, "color": "#123456"}
    events = service.send(command, until=lambda strip: strip.pwm.all())
    frame = [event for event in events if isinstance(event, Transfer)][-1]
    assert (len(frame.data), frame.divider) == (65_524, 78)
    assert one_wire_data(frame).split() == ["34", "12", "56"] * 5443
