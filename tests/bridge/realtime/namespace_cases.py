"""Cases that change the network. test_network.py runs them in a namespace of their own."""

import os
import resource
import select
import socket
import struct
import subprocess
import threading
import time
from contextlib import contextmanager
from ipaddress import ip_network
from itertools import count
from pathlib import Path

import pytest

from pixelbridge.config.model import DdpConfig, E131Config
from tests.bridge.realtime.helpers import (
    Sink,
    as_bytes,
    flat,
    numbered,
    receiving,
    sacn_sender,
    send,
    strip,
)
from tests.bridge.realtime.packets import ddp, e131, e131_sync
from tests.support.waiting import TIMEOUT, wait_until

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]
LAN, LAN6, OTHER_LAN = "10.0.1.1", "fd00:1::1", "10.0.2.1"
DDP_PORT, E131_PORT = 4048, 5568
SO_TIMESTAMPNS = 35


@pytest.fixture(autouse=True)
def _only_in_a_namespace():
    assert str(Path("/proc/self/ns/net").readlink()) != os.environ["OUTER_NETWORK"]


@pytest.fixture(autouse=True)
def _packets_are_stamped_as_they_arrive(_only_in_a_namespace):
    """The kernel starts a moment after it is asked. Until then, it stamps them as they are read."""
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        udp.settimeout(TIMEOUT)
        udp.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)

        def is_stamped_before_it_is_read():
            udp.sendto(b"?", udp.getsockname())
            read_at = time.time_ns()
            ((_, _, stamp),) = udp.recvmsg(1, 64)[1]
            seconds, nanoseconds = struct.unpack("ll", stamp)
            return seconds * 10**9 + nanoseconds < read_at

        wait_until(is_stamped_before_it_is_read, "the kernel's timestamps")
        yield


def ip(command):
    return subprocess.run(["ip", *command.split()], check=True, stdout=subprocess.PIPE).stdout


@contextmanager
def network(number=1):
    name = f"lan{number}"
    ip(f"link add {name} type veth peer name {name}peer")
    try:
        ip(f"address add 10.0.{number}.1/24 dev {name}")
        ip(f"address add fd00:{number}::1/64 dev {name} nodad")
        ip(f"link set {name}peer up")
        ip(f"link set {name} up")
        # The kernel adds these later, and until then drops what is sent.
        routes = {f"fd00:{number}::1".encode(), b"ff00::/8"}
        wait_until(lambda: routes <= {*ip(f"-6 route show table local dev {name}").split()})
        yield
    finally:
        ip(f"link delete {name}")


def has_joined(group):
    return group.encode() in ip("maddress").split()


def multicast_until_shown(sink, color, sequences):
    def attempt():
        send(e131(color, sequence=next(sequences)), E131_PORT, to="239.255.0.1", sender=LAN)
        return sink.shows([color])

    wait_until(attempt)


@pytest.mark.parametrize("bind", ["0.0.0.0", LAN, "::"])
def test_sacn_multicast_over_more_universes_than_a_socket_may_join(bind):
    pixels = numbered(170 * 25)
    universes = {250 + n: flat(pixels[170 * n :][:170]) for n in range(25)}
    config, sink = strip(E131Config(universe=250), len(pixels))
    with (
        network(),
        receiving((config, sink), bind=bind),
        sacn_sender(universes, address=LAN, multicast=True, bind_port=E131_PORT) as desk,
    ):
        desk.start()
        sink.wait_for(pixels)


@contextmanager
def a_services_file_limit():
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)


def test_the_largest_stream_joins_every_group_and_leaves_the_broker_a_socket():
    config, sink = strip(E131Config(channels=4), 65_536)
    with network(), a_services_file_limit(), receiving((config, sink), bind="::"):
        assert all(map(has_joined, ["239.255.0.1", "239.255.2.0", "ff18::8300:200"]))
        last = e131([*bytes(508), *RED, 0], universe=512)
        send(last, E131_PORT, to="239.255.2.0", sender=LAN)
        wait_until(lambda: sink.frames and as_bytes(sink.frames[-1][-1]) == RED)
        with socket.socket(type=socket.SOCK_DGRAM) as another:
            assert select.select([], [another], [], TIMEOUT)[1] == [another]


def test_a_multicast_packet_is_read_once():
    config, sink = strip(E131Config())
    with network(), receiving((config, sink), bind="0.0.0.0") as receiver:
        send(e131(RED), E131_PORT, to="239.255.0.1", sender=LAN)
        send(e131(BLUE, sequence=1), E131_PORT, to=LAN)
        sink.wait_for([BLUE])
        assert receiver.counts.accepted == 2


def test_sacn_synchronisation_through_a_group_that_is_joined_and_left():
    config, sink = strip(E131Config())
    with (
        network(),
        receiving((config, sink), bind=LAN) as receiver,
        sacn_sender({1: RED}, address=LAN, multicast=True, sync_universe=777) as desk,
    ):
        desk.manual_flush = True
        desk.start()
        desk.flush()
        sink.wait_for([RED])
        wait_until(lambda: has_joined("239.255.3.9"))
        before = receiver.counts.accepted
        for color in (GREEN, BLUE):
            desk[1].dmx_data = color
            desk.flush()
            sink.wait_for([color])
        wait_until(lambda: receiver.counts.accepted >= before + 4)
        desk.deactivate_output(1)
        wait_until(lambda: not has_joined("239.255.3.9"))


def test_queued_packets_keep_their_order_across_groups():
    running = threading.Event()

    class PausingSink(Sink):
        def show_stream(self, frame):
            super().show_stream(frame)
            if as_bytes(frame) == [GREEN]:
                running.wait(30)

    def stream(color, sequence):
        send(e131(color, sequence=sequence, sync=2), E131_PORT, to="239.255.0.1", sender=LAN)

    def sync(sequence):
        send(e131_sync(2, sequence=sequence), E131_PORT, to="239.255.0.2", sender=LAN)

    config, sink = strip(E131Config(), sink=PausingSink())
    with network(), receiving((config, sink), bind=LAN):
        stream(RED, 0)
        wait_until(lambda: has_joined("239.255.0.2"))
        stream(GREEN, 1)
        sink.wait_for([GREEN])
        sync(0)
        stream(BLUE, 2)
        sync(1)
        stream(RED, 3)
        running.set()
        sink.wait_for([BLUE])


@pytest.mark.parametrize("bind", ["0.0.0.0", LAN])
def test_a_network_that_comes_up_late_and_is_then_replaced(bind, caplog):
    config, sink = strip(E131Config())
    sequences = count()
    with receiving((config, sink), bind=bind):
        assert ("set realtime.bind to an address" in caplog.text) == (bind == LAN)
        for color in (RED, BLUE):
            with network():
                multicast_until_shown(sink, color, sequences)


def test_a_wildcard_hears_every_interface_and_an_address_only_its_own():
    everywhere, only_here = strip(E131Config()), strip(E131Config())
    with (
        network(1),
        network(2),
        receiving(everywhere, bind="0.0.0.0"),
        receiving(only_here, bind=LAN),
    ):
        send(e131(RED), E131_PORT, to="239.255.0.1", sender=OTHER_LAN)
        everywhere[1].wait_for([RED])
        send(e131(BLUE, sequence=1), E131_PORT, to="239.255.0.1", sender=LAN)
        everywhere[1].wait_for([BLUE])
        only_here[1].wait_for([BLUE])
    assert len(only_here[1].frames) == 1


@pytest.mark.parametrize("bind", ["::", LAN6])
def test_ipv6_unicast_and_multicast(bind):
    by_ddp, by_e131 = strip(DdpConfig()), strip(E131Config(universe=258))
    with network(), receiving(by_ddp, by_e131, bind=bind):
        send(ddp(RED), DDP_PORT, to=LAN6)
        by_ddp[1].wait_for([RED])
        with socket.socket(socket.AF_INET6, socket.SOCK_DGRAM) as udp:
            udp.bind((LAN6, 0))
            lan = socket.if_nametoindex("lan1")
            udp.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_MULTICAST_IF, lan)
            udp.sendto(e131(BLUE, universe=258), ("ff18::8300:102", E131_PORT))
        by_e131[1].wait_for([BLUE])


def test_ipv4_rules_apply_to_ipv4_senders_on_an_ipv6_socket():
    config, sink = strip(DdpConfig())
    with receiving((config, sink), bind="::", allow=(ip_network("127.0.0.1"),)) as receiver:
        send(ddp(RED), DDP_PORT, sender="127.0.0.2")
        send(ddp(RED), DDP_PORT, to="::1")
        send(ddp(BLUE), DDP_PORT)
        sink.wait_for([BLUE])
        assert receiver.counts.refused == 2


def test_a_public_sender_is_refused_by_default():
    config, sink = strip(DdpConfig())
    with network(), receiving((config, sink), bind="0.0.0.0") as receiver:
        ip("address add 203.0.113.7/32 dev lan1")
        send(ddp(RED), DDP_PORT, to=LAN, sender="203.0.113.7")
        send(ddp(BLUE), DDP_PORT, to=LAN)
        sink.wait_for([BLUE])
        assert receiver.counts.refused == 1


def test_a_broadcast_query_from_the_lan_finds_the_bridge():
    with (
        network(),
        receiving(strip(DdpConfig()), bind="0.0.0.0"),
        socket.socket(type=socket.SOCK_DGRAM) as xlights,
    ):
        xlights.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        xlights.bind((LAN, 0))
        xlights.settimeout(TIMEOUT)
        xlights.sendto(ddp(flags=0x02, destination=251), ("255.255.255.255", DDP_PORT))
        answer, origin = xlights.recvfrom(1500)
    assert origin == (LAN, DDP_PORT)
    assert b'"man":"Pixelbridge"' in answer
