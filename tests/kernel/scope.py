"""Measures a transfer's pulses by the datasheets' figures, with no code of the bridge's."""

import re
from dataclasses import dataclass

_ZERO_NS, _ONE_NS = (200, 400), (800, 1000)
_SHORTEST_BIT_NS = 1200
RESET_NS = 200_000


@dataclass(frozen=True)
class Pulse:
    low_before_ns: float
    high_ns: float
    low_after_ns: float


def pulses(transfer):
    """Fails if one spans two bytes, since a controller may pause between them."""
    line = "".join(f"{byte:08b}" for byte in transfer.data)
    found = []
    for match in re.finditer("(0*)(1+)(?=(0*))", line):
        assert match.end(2) // 8 == match.start(2) // 8, "A pulse reaches the end of its byte"
        found.append(Pulse(*(len(run) * transfer.clock_ns for run in match.groups())))
    return found


def one_wire_data(transfer):
    """What the chips read between the transfer's two resets, in hex."""
    found = pulses(transfer)
    assert min(found[0].low_before_ns, found[-1].low_after_ns) > RESET_NS
    bits = "".join(map(_bit, found))
    assert len(bits) % 8 == 0
    return int(bits, 2).to_bytes(len(bits) // 8).hex(" ")


def _bit(pulse):
    is_one = _ONE_NS[0] <= pulse.high_ns <= _ONE_NS[1]
    assert is_one or _ZERO_NS[0] <= pulse.high_ns <= _ZERO_NS[1]
    assert pulse.high_ns + pulse.low_after_ns >= _SHORTEST_BIT_NS
    return "1" if is_one else "0"
