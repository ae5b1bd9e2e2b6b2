# SPDX-License-Identifier: MIT
"""What the daemon uses while it only draws, in exact counts."""

import struct

import pytest

from harness import BUILD, wait_for
from host import Host

STILL = "[screen a]\nline1 = still {var:x}\n"
CLOCK = "[screen a]\nline1 = {clock:%H:%M:%S}\nline2 = {bar cpu}\n"
SCREENS = """
[screen meters]
line1 = {bar cpu}{bar memory style=framed}
line2 = {vbar temp}{cores}{graph net.rx}
[screen big]
when = cpu >= 0 and var:x != never
line1 = {big clock:%M:%S}
[screen small]
line1 = {icon heart}{icon signal}{icon dot}{spinner}{fill}{clock zone=Asia/Tokyo}
line2 = {var:x} Grüße
[screen scrolling]
line1 = {hostname} {uptime} {cpu:1} {cpu.freq} {load} {memory.used} {swap} {disk} {fan}
line2 = {ip} {ip6} {net.tx} {disk.read} {disk.write} {wifi.signal}
[glyph dot]
row4 = ..#..
"""


@pytest.fixture
def run_on(rig, start):
    """run_on(lcd, screens) gives a Daemon on the recorded Pi, with a clock that is wound."""
    def run_on(lcd, screens, *args, env=None, preload=""):
        host = Host.with_rig("pi", rig)
        env = host.env | (env or {}) | {"LD_PRELOAD": f"{preload} {host.env['LD_PRELOAD']}"}
        daemon = start(lcd.section + screens, *args, env=env)
        daemon.run = host.run
        return daemon
    return run_on


@pytest.fixture
def manager(folder, spawn):
    """What lcdstat.service adds to the environment."""
    path = folder / "notify"
    spawn("socat", "-u", f"UNIX-RECV:{path}", "/dev/null")
    wait_for(path.exists)
    return {"NOTIFY_SOCKET": str(path), "WATCHDOG_USEC": "120000000"}


@pytest.mark.parametrize("screen, keys, watched, wake_ups", [
    ("still", {"repair": "off"}, False, 0),
    ("still", {"repair": "off"}, True, 1),
    ("still", {}, False, 4),
    ("still", {}, True, 4),
    ("clock", {"repair": "off"}, False, 60),
    ("clock", {}, True, 60),
])
def test_wake_ups_a_minute(rig, manager, run_on, screen, keys, watched, wake_ups):
    daemon = run_on(rig.module("pcf8574", **keys), {"still": STILL, "clock": CLOCK}[screen],
                    env=manager if watched else {})
    daemon.run(10.5)
    assert round(daemon.run(1200) / 20) == wake_ups


def test_a_frame_allocates_nothing_and_opens_nothing(rig, bus, manager, run_on, folder):
    path = folder / "tally"
    path.write_bytes(bytes(16))

    def tally():
        return struct.unpack("2Q", path.read_bytes())

    lcd = rig.module("pcf8574")
    bus.start()
    daemon = run_on(lcd, SCREENS, "--bus", "system", env=bus.env | manager | {"TALLY": str(path)},
                    preload=BUILD / "tests/bench/libtally.so")
    bus.wait_for_name()
    with daemon.connect() as client:
        assert client.ask("set x a text too long for its place") == "ok"
        for screen in "meters", "big", "small", "scrolling":
            assert client.ask(f"screen {screen}") == "ok"
            daemon.run(10)
            before, cells = tally(), lcd.counters.cells
            daemon.run(300)
            assert tally() == before, screen
            assert lcd.counters.cells > cells

        assert client.ask("reload") == "ok"
        assert all(now > then for now, then in zip(tally(), before)), "the tally counts nothing"
