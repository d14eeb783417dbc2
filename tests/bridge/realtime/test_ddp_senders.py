"""DDP as its senders really speak it."""

import json
import socket
from ipaddress import ip_network

import numpy as np
import pytest

from pixelbridge import __version__
from pixelbridge.config.model import DdpConfig, E131Config
from pixelbridge.realtime.ddp import parse_ddp
from pixelbridge.realtime.ddp_assembler import DdpAssembler
from tests.bridge.realtime.helpers import as_bytes, free_udp_port, receiving, send, strip
from tests.bridge.realtime.packets import ddp
from tests.support.waiting import TIMEOUT, wait_until

RED, BLUE, WHITE, DARK = [255, 0, 0], [0, 0, 255], [255, 255, 255], [0, 0, 0]
STATUS_QUERY = bytes.fromhex("42 00 00 fb 00000000 0000")
CONFIG_QUERY = bytes.fromhex("42 00 00 fa 00000000 0000")


class Strip:
    def __init__(self, length=1, timeout=2.5, gamma=1.0):
        self.log = set()
        self.assembler = DdpAssembler(
            DdpConfig(), length, timeout, gamma, lambda sentence, _: self.log.add(sentence)
        )

    def play(self, *datagrams, sender="10.0.0.1", port=5000, at=0.0):
        for datagram in datagrams:
            self.assembler.feed(parse_ddp(datagram), sender, at, port)
        return as_bytes(self.assembler.take(at))


@pytest.fixture
def udp():
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        udp.settimeout(TIMEOUT)
        yield udp


def waiting_datagrams(udp):
    udp.setblocking(False)
    datagrams = []
    try:
        while True:
            datagrams.append(udp.recv(1500))
    except BlockingIOError:
        return datagrams


@pytest.mark.parametrize("custom", [0, 0x80])
@pytest.mark.parametrize(
    ("data_types", "data"),
    [
        ([0x00, 0x01, 0x05, 0x09, 0x0B, 0x0D], [30, 20, 10]),
        ([0x18, 0x19, 0x1B, 0x1E], [20, 10, 0, 10]),
        ([0x0C], [30, 30, 20, 20, 10, 10]),
    ],
)
def test_data_types_with_a_plain_meaning_show(data_types, data, custom):
    for data_type in data_types:
        assert Strip().play(ddp(data, data_type=data_type | custom)) == [[30, 20, 10]]


def test_a_destination_left_unset_is_the_display():
    assert Strip().play(ddp(RED, destination=0)) == [RED]


def test_the_first_of_two_senders_keeps_the_strip_and_the_second_is_named():
    strip = Strip()
    for tick in range(100):
        assert strip.play(ddp(WHITE), sender="10.0.0.9", at=tick / 10) == [WHITE]
        assert strip.play(ddp(DARK), sender="::ffff:10.0.0.2", at=tick / 10) is None
    assert strip.log == {
        "Ignoring DDP from 10.0.0.2, because 10.0.0.9 already sends these pixels. "
        "Stop one of the two."
    }


@pytest.mark.parametrize(("timeout", "patience"), [(0.5, 0.5), (2.5, 2.5), (600, 2.5)])
def test_the_second_takes_over_without_a_gap_and_then_keeps_the_strip(timeout, patience):
    strip = Strip(timeout=timeout)
    strip.play(ddp(RED))
    assert strip.play(ddp(BLUE), sender="10.0.0.2", at=patience - 0.1) is None
    assert strip.play(at=patience) is None
    assert strip.assembler.is_live
    assert strip.play(ddp(BLUE), sender="10.0.0.2", at=patience) == [BLUE]
    assert strip.play(ddp(RED), at=patience) is None


def test_a_second_sender_is_kept_out_whole_even_with_another_type_and_length():
    strip = Strip(2)
    strip.play(ddp(RED))
    longer = ddp(bytes(4), data_type=0x1B), ddp([255] * 4, offset=4, data_type=0x1B)
    assert strip.play(*longer, sender="10.0.0.2") is None
    assert strip.play(ddp(BLUE)) == [BLUE, DARK]


@pytest.mark.parametrize("other", [{"sender": "10.0.0.2"}, {"port": 5001}])
def test_two_senders_may_have_a_part_of_the_strip_each(other):
    strip = Strip(2)
    for left, right in [(RED, BLUE), (BLUE, WHITE), (WHITE, RED)]:
        strip.play(ddp(left))
        assert strip.play(ddp(right, offset=3), **other) == [left, right]
    assert not strip.log


def test_programs_on_one_machine_get_a_frame_in_until_the_first_goes_on():
    strip = Strip()
    for port in (1, 2, 3):
        strip.play(ddp(DARK), port=port)
    for tick in range(100):
        assert strip.play(ddp(WHITE), port=1, at=tick / 10) == [WHITE]
        assert strip.play(ddp(DARK), port=2, at=tick / 10) is None
        assert strip.play(ddp(DARK), port=3, at=tick / 10) is None
    assert ["a second program at 10.0.0.1" in sentence for sentence in strip.log] == [True]


def test_a_script_with_a_new_socket_for_each_frame_is_one_sender():
    strip = Strip()
    for tick in range(250):
        assert strip.play(ddp([tick, 0, 0]), port=tick, at=tick / 10) == [[tick, 0, 0]]
        assert strip.play(ddp(BLUE), sender="10.0.0.2", at=tick / 10) is None


def test_a_crowd_of_senders_does_not_push_the_first_out():
    strip = Strip()
    strip.play(ddp(RED))
    assert not any(strip.play(ddp(BLUE), sender=f"10.0.1.{host}") for host in range(100))
    assert strip.play(ddp(WHITE)) == [WHITE]


def test_the_log_names_the_strip_and_the_second_sender_once(port, caplog):
    config, sink = strip(DdpConfig())
    with receiving((config, sink), ddp_port=port):
        for _ in range(20):
            send(ddp(WHITE), port)
            send(ddp(DARK), port, sender="127.0.0.2")
        send(ddp(RED), port)
        sink.wait_for([RED])
    assert [DARK] not in map(as_bytes, sink.frames)
    assert caplog.text.count("Strip shelf: Ignoring DDP from 127.0.0.2, because 127.0.0.1") == 1


@pytest.mark.parametrize(
    ("data", "data_type", "light"),
    [
        ([0, 51, 255], 0x0B, [0, 0.04, 1]),
        ([0, 0, 0x80, 0, 255, 255], 0x0C, [0, (32_768 / 65_535) ** 2, 1]),
        pytest.param([0, 51, 255, 102], 0x1B, [0.16, 0.2, 1], id="white adds as light"),
    ],
)
def test_gamma_is_the_strips_own_and_only_for_those_that_ask(port, data, data_type, light):
    asks, plain = strip(DdpConfig(gamma=True), gamma=2.0), strip(DdpConfig(), gamma=2.0)
    with receiving(asks, plain, ddp_port=port):
        send(ddp(data, data_type=data_type), port)
        wait_until(lambda: asks[1].frames and plain[1].frames)
    assert asks[1].frames[0].dtype == np.float32
    assert asks[1].frames[0][0] == pytest.approx(light)
    assert plain[1].frames[0][0, 1] > light[1] + 0.1


def test_discovery_learns_the_name_and_the_length_of_the_frame(port, udp):
    strips = strip(DdpConfig(144), 60), strip(DdpConfig(), 144), strip(E131Config(), 500)
    with receiving(*strips, ddp_port=port, e131_port=free_udp_port()):
        answers = []
        for query in (STATUS_QUERY, CONFIG_QUERY):
            udp.sendto(query, ("127.0.0.1", port))
            answer, origin = udp.recvfrom(1500)
            assert origin == ("127.0.0.1", port)
            assert answer[:10] == b"\x45" + query[1:8] + (len(answer) - 10).to_bytes(2)
            assert len(answer) < 100
            answers.append(json.loads(answer[10:]))
    assert answers == [
        {"status": {"man": "Pixelbridge", "mod": "Bridge", "ver": __version__}},
        {"config": {"ports": [{"port": 0, "ts": 0, "l": 204, "ss": 0}]}},
    ]
    assert not any(sink.frames for _, sink in strips)


@pytest.mark.parametrize(
    ("datagram", "allow"),
    [
        pytest.param(STATUS_QUERY, "127.0.0.2", id="not allowed"),
        pytest.param(b"\x46" + STATUS_QUERY[1:], "127.0.0.0/8", id="a reply"),
        pytest.param(b"\x41" + STATUS_QUERY[1:], "127.0.0.0/8", id="a write"),
        pytest.param(ddp(flags=0x02), "127.0.0.2", id="a query for pixels, not allowed"),
    ],
)
def test_nothing_else_is_answered(port, udp, datagram, allow):
    config, sink = strip(DdpConfig())
    with receiving((config, sink), ddp_port=port, allow=(ip_network(allow),)):
        udp.sendto(datagram, ("127.0.0.1", port))
        send(ddp(RED), port, sender="127.0.0.2")
        sink.wait_for([RED])
    assert waiting_datagrams(udp) == []


@pytest.mark.parametrize("subject", ["01", "f6", "fe"], ids=["pixels", "control", "dmx"])
def test_another_query_gets_an_empty_reply(port, udp, subject):
    config, sink = strip(DdpConfig())
    with receiving((config, sink), ddp_port=port):
        udp.sendto(bytes.fromhex(f"42 00 00 {subject} 00000009 0030"), ("127.0.0.1", port))
        assert udp.recv(1500) == bytes.fromhex(f"45 00 00 {subject} 00000000 0000")
    assert not sink.frames


def test_many_other_queries_do_not_hide_the_bridge(port, udp):
    with receiving(strip(DdpConfig()), ddp_port=port) as receiver:
        for query in (*[ddp(flags=0x02)] * 60, STATUS_QUERY):
            udp.sendto(query, ("127.0.0.1", port))
        wait_until(lambda: receiver.counts.accepted == 61)
    assert b"Pixelbridge" in waiting_datagrams(udp)[-1]


def test_a_flood_of_queries_gets_few_answers(port, udp):
    with receiving(strip(DdpConfig()), ddp_port=port) as receiver:
        for _ in range(150):
            udp.sendto(STATUS_QUERY, ("127.0.0.1", port))
        wait_until(lambda: receiver.counts.accepted == 150)
    assert 20 <= len(waiting_datagrams(udp)) <= 100
