"""One connection at a time, and client ids."""

import re

import pytest

from pixelbridge.config.model import MqttConfig, TlsConfig
from pixelbridge.mqtt.probe import try_broker
from tests.bridge.running.house import ask, complaints, wait_online
from tests.support.waiting import TIMEOUT, wait_until

ID_FROM_CERTIFICATE = "use_identity_as_username true\nuse_username_as_clientid true"


@pytest.fixture
def strict_broker(mosquitto, authority):
    return mosquitto(tls=authority, require_certificate=True, extra_config=ID_FROM_CERTIFICATE)


@pytest.fixture
def strict_probe(strict_broker, authority, listen):
    cert_file, key_file = authority.issue("listener")
    tls = {"ca_certs": authority.ca_file, "certfile": cert_file, "keyfile": key_file}
    return listen(strict_broker.port, tls=tls)


@pytest.fixture
def files(authority):
    return (authority.ca_file, *authority.issue("loft"))


def tls_section(files):
    return {"tls": dict(zip(("ca_file", "cert_file", "key_file"), map(str, files), strict=True))}


def test_a_slow_link_to_a_broker_that_takes_the_id_from_the_certificate(
    strict_broker, strict_probe, files, relay, start_bridge, caplog
):
    way = relay(strict_broker.port, delay=0.2, tls=True)
    start_bridge(way.port, mqtt=tls_section(files))
    wait_online(strict_probe)
    assert ask(strict_probe, "desk")["error"] is None
    assert way.most_at_once == 1
    assert complaints(caplog) == []


def test_a_broker_as_silent_as_amqtt_at_first_still_gets_mqtt_5(
    mosquitto, listen, relay, start_bridge, caplog, monkeypatch
):
    monkeypatch.setattr("pixelbridge.mqtt.handshake._PATIENCE_SECONDS", -TIMEOUT)
    broker = mosquitto(
        passwords={"loft": "a", "b": "b"}, extra_config="use_username_as_clientid true"
    )
    probe, way = listen(broker.port, username="b", password="b"), relay(broker.port, delay=0.1)
    start_bridge(way.port, mqtt={"username": "loft", "password": "a"})
    wait_online(probe)
    assert ask(probe, "desk")["error"] is None
    assert (way.connections, way.most_at_once) == (3, 1)
    assert "with MQTT 5" in caplog.text


def test_the_probe_spares_a_bridge_whose_certificate_is_its_id(
    strict_broker, strict_probe, files, start_bridge, caplog
):
    config = MqttConfig("127.0.0.1", strict_broker.port, tls=TlsConfig(*files))
    bridge = start_bridge(config.port, mqtt=tls_section(files))
    wait_online(strict_probe)
    assert try_broker(config, "loft", TIMEOUT) is None
    ask(strict_probe, "desk")
    assert complaints(caplog) == []
    bridge.stop()
    strict_broker.stop()
    assert "nothing listens" in try_broker(config, "loft", TIMEOUT)


def test_client_id_is_used_and_the_probe_keeps_off_it(broker, probe, start_bridge, caplog):
    start_bridge(broker.port, mqtt={"client_id": "attic"})
    wait_online(probe)
    for _ in range(2):
        config = MqttConfig("127.0.0.1", broker.port, client_id="attic")
        assert try_broker(config, "loft", TIMEOUT) is None
    ask(probe, "desk")
    assert set(re.findall(r" as (attic\S*|pixelbridge\S*)", broker.log)) == {"attic", "attic-probe"}
    assert complaints(caplog) == []


def test_a_refused_probe_names_the_id_that_it_used(mosquitto):
    port = mosquitto(extra_config="clientid_prefixes other").port
    assert "attic-probe" in try_broker(
        MqttConfig("127.0.0.1", port, client_id="attic"), "loft", TIMEOUT
    )


def test_of_two_bridges_with_one_client_id_one_says_so_and_gives_way(
    broker, probe, start_bridge, caplog
):
    for _ in range(2):
        start_bridge(broker.port, mqtt={"client_id": "attic"})
    wait_until(lambda: "mqtt.client_id" in caplog.text, "the sentence")
    # Until the probe has heard the loser's will, the loser's "online" is the latest.
    probe.publish("end")
    probe.wait_for("end")
    wait_until(lambda: probe.latest("status").text == "online", "the winner")
    connections = broker.log.count(" as attic")
    for _ in range(20):
        assert ask(probe, "desk")["error"] is None
    assert broker.log.count(" as attic") == connections
