# SPDX-License-Identifier: MIT
"""lcdstatctl setup: the dialogue through a terminal, and the flags, against the models."""

import contextlib
import errno
import signal
import stat

import pytest

from harness import LCDSTATCTL, LCDSTATD, SOURCE, run, wait_for, write_config
from terminal_user import CTRL_C, CTRL_D, User

SHIPPED = (SOURCE / "config/lcdstat.conf").read_text()
HOME = "[screen home]\nline1 = Home\n"
RULER = "1234567890123456"
BACKPACK = ["--yes", "--device", "/dev/i2c-1", "--address", "0x27"]
# What is bound to happen to a display while its wiring is unknown. None of it outlasts the
# initialisation that follows, and none has two outputs fight.
GROPING = {"RS or R/W moves with E", "data moves as E falls", "RAM read while busy",
           "RAM read with no address set since the last write", "write while busy",
           "RS differs between the nibbles of a byte", "write to an address that has no RAM",
           "undefined instruction", "switched on without initialisation by instruction"}


class Host:
    """The files and the socket that setup is pointed at."""

    def __init__(self, folder, rig, stack):
        self.rig, self.stack = rig, stack
        self.config = write_config(folder / "lcdstat.conf", SHIPPED)
        self.socket = folder / "socket"

    def use(self, daemon):
        self.config, self.socket = daemon.config, daemon.socket
        return daemon

    @property
    def file(self):
        return self.config.with_suffix(".conf.d") / "display.conf"

    @property
    def keys(self):
        pairs = (line.partition("=") for line in self.file.read_text().splitlines())
        return {key.strip(): value.strip() for key, equals, value in pairs if equals}

    def command(self, flags):
        return [LCDSTATCTL, "--socket", self.socket, "setup", "--config", self.config, *flags]

    def talk(self, *flags):
        user = User(self.command(flags), self.rig.env)
        self.stack.callback(user.close)
        return user

    def run(self, *flags, **options):
        return run(*self.command(flags), env=self.rig.env, input="", **options)

    def check(self):
        return run(LCDSTATD, "--config", self.config, "--check").stdout


@pytest.fixture
def host(folder, rig):
    with contextlib.ExitStack() as stack:
        yield Host(folder, rig, stack)


def writes(lcd):
    return lcd.counters.transfers - lcd.counters.reads


def forgive_groping(lcd):
    assert set(lcd.broken) <= GROPING
    lcd.forgive()


def agree(user, address="0x27"):
    user.picks("Where is the display?", f"at {address}")
    user.answers(f"Write to {address} on /dev/i2c-1?", "y")


def confirm_picture(user, lcd):
    user.sees("What do you see?")
    assert lcd.rows[0][:16] == RULER
    user.types("\n")


def finish(user, signs=None):
    user.answers("Does it fill the display")
    if signs:
        user.picks("Which three signs", signs)
    else:
        user.answers("Which three signs")
    return user.ends()


def settle_light(user, lcd):
    user.sees("Is the backlight on?")
    if not lcd.lit:
        user.types("n\n")
        user.sees("Is it on now?")
    assert lcd.lit
    user.types("y\n")


def test_a_newcomer_gets_from_the_shipped_file_to_a_lit_display(host, rig, start):
    rig.module("bystander", address="0x23")
    lcd = rig.module("pcf8574", size="20x4")
    daemon = host.use(start(SHIPPED, env=rig.env))
    user = host.talk()
    user.answers("Where is the display?")
    user.sees("Write to 0x27")
    assert writes(lcd) == 0
    user.types("y\n")
    confirm_picture(user, lcd)
    forgive_groping(lcd)
    user.answers("Is the backlight on?")
    user.answers("Does it fill the display", "n")
    user.answers("How many columns and rows", "20 by 4")
    user.answers("is not a size", "20 x 4")
    user.sees("Does it fill the display")
    assert lcd.rows[3] == "4" + "-" * 18 + "4"
    user.types("\n")
    user.picks("Which three signs", "ä ô ö")

    assert "The service has the display" in user.ends()
    assert host.keys == {"module": "pcf8574", "device": "/dev/i2c-1", "address": "0x27",
                         "wiring": "ywrobot", "size": "20x4", "rom": "a02"}
    assert daemon.status()["state"] == "up" and lcd.lit
    wait_for(lambda: lcd.rows[1].startswith("CPU"))


@pytest.mark.parametrize("wiring, facts, found, active", [
    ("ywrobot", {}, "ywrobot", None),
    ("ywrobot", {"transistor": "fet"}, "ywrobot", None),
    ("robot-arduino", {}, "ywrobot", "low"),
    ("mjkdz", {}, "mjkdz", None),
    ("mjkdz", {"backlight_active": "high"}, "mjkdz", "high"),
    ("lcdxio", {}, "lcdxio", None),
])
@pytest.mark.parametrize("address", ["0x27", "0x3f"])
def test_a_backpack_s_wiring_is_read_and_its_light_asked(host, rig, address, wiring, facts, found,
                                                         active):
    lcd = rig.module("pcf8574", address=address, wiring=wiring, model=facts)
    user = host.talk()
    agree(user, address)
    confirm_picture(user, lcd)
    forgive_groping(lcd)
    settle_light(user, lcd)
    assert "Start the daemon" in finish(user)
    assert (host.keys["wiring"], host.keys.get("backlight_active")) == (found, active)
    assert (lcd.rows[0].rstrip(), lcd.lit) == ("lcdstat", True)


def test_wirings_are_tried_in_turn_when_r_w_is_grounded(host, rig):
    lcd = rig.module("pcf8574", rs=4, e=6, data="0,1,2,3", backlight_pin=7, backlight_active="low")
    user = host.talk()
    agree(user)
    user.picks("cannot be read", "nothing")
    user.answers("Is the backlight on?")
    user.picks("contrast screw", "nothing")
    user.picks("board called mjkdz", "nothing")
    user.answers("Is the backlight on?")
    confirm_picture(user, lcd)
    forgive_groping(lcd)
    settle_light(user, lcd)
    finish(user)
    assert host.keys["wiring"] == "lcdxio"


def test_rubbish_is_met_with_slower_timing(host, rig):
    lcd = rig.module("pcf8574", bus=rig.i2c(speed=400000))
    user = host.talk()
    agree(user)
    user.picks("What do you see?", "other characters")
    confirm_picture(user, lcd)
    lcd.forgive()
    settle_light(user, lcd)
    finish(user)
    assert host.keys["timing"] == "slow"


def test_when_nothing_helps_nothing_is_saved(host, rig):
    rig.module("hd44780")
    user = host.talk("--device", "/dev/gpiochip0", "--module", "hd44780", "--rs", "1", "--e", "2",
                     "--data", "3,4,5,6")
    user.answers("backlight, if any")
    user.answers("Is nothing but the display connected", "y")
    user.picks("What do you see?", "nothing")
    user.picks("contrast screw", "nothing")
    user.answers("Nothing is left to try", "n")
    assert "Nothing was saved" in user.ends(1)
    assert not host.file.parent.exists()


@pytest.mark.parametrize("module, wiring", [("mcp23008", "widehk"), ("mcp23017", None)])
def test_an_mcp_is_told_without_moving_a_pin(host, rig, module, wiring):
    lcd = rig.module(module, **({"wiring": wiring} if wiring else {}))
    user = host.talk()
    agree(user, "0x20")
    if wiring:
        user.answers("Who made the board?", wiring)
    confirm_picture(user, lcd)
    if wiring:
        settle_light(user, lcd)
    finish(user)
    assert (host.keys["module"], host.keys.get("wiring"), lcd.lit) == (module, wiring, True)


@pytest.mark.parametrize("module, keys", [
    ("pcf8574", {"wiring": "ywrobot"}), ("pcf8574", {"wiring": "mjkdz"}),
    ("pcf8574", {"wiring": "lcdxio"}), ("mcp23008", {}), ("mcp23017", {})])
@pytest.mark.parametrize("bus", [{}, {"smbus": "byte"}])
def test_a_backpack_that_has_been_in_use_is_told_as_well(host, rig, start, module, keys, bus):
    lcd = rig.module(module, bus=rig.i2c(**bus), address="0x27", **keys)
    daemon = host.use(start(lcd.section + HOME, env=rig.env))
    wait_for(lambda: lcd.rows[0].rstrip(), "Home")
    host.run(*BACKPACK)
    assert host.keys.items() >= ({"module": module} | keys).items()
    assert (lcd.rows[0].rstrip(), daemon.log()) == ("Home", [])
    if module == "pcf8574":
        forgive_groping(lcd)


@pytest.mark.parametrize("wiring", ["ywrobot", "mjkdz", "lcdxio"])
@pytest.mark.parametrize("text", ["wwww", "????", "0000", "█A"])
def test_the_wiring_is_read_whatever_the_display_holds(host, rig, start, wiring, text):
    lcd = rig.module("pcf8574", wiring=wiring)
    daemon = start(f"{lcd.section}on_exit = keep\n[screen a]\nline1 = {text}\n", env=rig.env)
    wait_for(lambda: lcd.rows[0].rstrip(), text)
    daemon.stop()
    host.run(*BACKPACK)
    assert host.keys["wiring"] == wiring
    forgive_groping(lcd)


def test_nothing_is_written_without_a_yes_for_that_address(host, rig):
    relays, lcd = rig.module("bystander", address="0x20"), rig.module("pcf8574")
    user = host.talk()
    user.picks("Where is the display?", "at 0x20")
    user.answers("Write to 0x20")
    user.answers("Start again?")
    agree(user)
    confirm_picture(user, lcd)
    forgive_groping(lcd)
    settle_light(user, lcd)
    finish(user)
    assert writes(relays) == 0 and relays.counters.reads > 0
    assert lcd.bus.touched(0x3e) == 0


def test_the_list_leaves_alone_what_is_not_for_a_display(host, rig):
    lcd = rig.module("pcf8574")
    rig.module("bystander", address="0x21").bus.give_to_kernel(0x21)
    foreign = [rig.i2c(2, name="SMBus I801 adapter at f040"), rig.i2c(3, name="i915 gmbus dpb"),
               rig.i2c(4)]
    (rig.root / "sys/class/drm/card0-HDMI-A-1").mkdir(parents=True)
    (rig.root / "sys/class/drm/card0-HDMI-A-1/ddc").symlink_to(
        rig.root / "sys/bus/i2c/devices/i2c-4")
    rig.i2c(5).refuse(errno.EACCES)
    rig.gpio(label="pinctrl-bcm2711")
    port = rig.module("gmru20x4")

    lines = host.run("--list").stdout.splitlines()
    expected = ["/dev/i2c-1: address 0x21 belongs to a kernel driver", "for the memory",
                "for the graphics", "for the graphics", "/dev/i2c-5: permission denied",
                "/dev/i2c-1 at 0x27", "/dev/i2c-1 at 0x3e", "pinctrl-bcm2711", port.bus.device]
    assert len(lines) == len(expected) and all(a in b for a, b in zip(expected, lines)), lines
    assert [bus.calls for bus in foreign] == [0, 0, 0]
    assert (lcd.bus.touched(0x21), lcd.bus.touched(0x3e)) == (0, 0)
    assert (writes(lcd), port.counters.bytes) == (0, 0)


def test_with_no_bus_it_says_how_to_enable_one(host):
    assert "raspi-config nonint do_i2c 0" in host.talk().ends(1)


def test_an_aip31068_is_proposed_by_its_backlight_chip_and_never_read(host, rig):
    lcd = rig.module("aip31068", model={"light_chip": "0x62"})
    user = host.talk()
    user.answers("a backlight chip answers at 0x62")
    user.answers("Write to 0x3e", "y")
    user.answers("Which module is it?")
    user.answers("Which chip drives its backlight?")
    user.sees("Write to 0x62")
    assert (writes(lcd), lcd.bus.touched(0x3e)) == (0, 0)
    user.types("y\n")
    confirm_picture(user, lcd)
    finish(user)
    assert (host.keys["module"], host.keys["backlight_chip"]) == ("aip31068", "grove") and lcd.lit


def test_0x3e_is_not_read_even_if_the_user_takes_it_for_a_backpack(host, rig):
    lcd = rig.module("aip31068")
    host.run("--yes", "--module", "pcf8574", "--device", "/dev/i2c-1", "--address", "0x3e")
    assert lcd.counters.reads == 0
    lcd.forgive()


def test_unattended_a_backlight_chip_is_written_to_only_if_named(host, rig):
    lcd = rig.module("aip31068", model={"light_chip": "0x60"})
    flags = "--yes", "--force", "--module", "aip31068", "--device", "/dev/i2c-1"
    host.run(*flags)
    assert lcd.bus.touched(0x60) == 0
    host.run(*flags, "--backlight-chip=pca9633")
    assert lcd.lit


def test_an_st7032_s_supply_is_never_assumed(host, rig):
    lcd = rig.module("st7032i", supply="5")
    assert "--supply" in host.run("--yes", "--module", "st7032i", "--device", "/dev/i2c-1",
                                  status=2).stderr
    user = host.talk()
    agree(user, "0x3e")
    user.answers("Which module is it?", "st7032i")
    user.answers("3.3 or 5?", "")
    user.answers("3.3 or 5?", "12")
    user.sees("is not a supply")
    assert lcd.bus.touched(0x3e) == 0
    user.types("5V\n")
    user.picks("What do you see?", "nothing")
    user.answers("Contrast to try", "60")
    confirm_picture(user, lcd)
    finish(user)
    assert host.keys.items() >= {"supply": "5V", "contrast": "60", "rom": "st7032"}.items()


def test_an_oled_at_0x3c_is_asked_for(host, rig):
    lcd = rig.module("us2066")
    user = host.talk()
    agree(user, "0x3c")
    user.picks("Which module is it?", "OLED")
    user.answers("3.3 or 5?")
    confirm_picture(user, lcd)
    finish(user)
    assert (host.keys["module"], host.keys["rom"]) == ("us2066", "ascii")


def test_a_module_on_gpio(host, rig):
    lcd = rig.module("hd44780", bus=rig.gpio(label="pinctrl-rp1"), backlight_pin=12,
                     backlight_active="low")
    user = host.talk()
    user.picks("Where is the display?", "GPIO")
    user.answers("Which module is it?")
    for question, answer in [("RS", "7"), ("E:", "7"), ("D4", "25, 24, 23, 18"), ("if any", "12"),
                             ("used twice", ""), ("E:", "8"), ("D4", ""), ("if any", "")]:
        user.answers(question, answer)
    assert "outputs: 7 8 12 25 24 23 18" in user.sees("Is nothing but the display")
    assert not lcd.bus.line(7)["output"]
    user.types("y\n")
    confirm_picture(user, lcd)
    settle_light(user, lcd)
    finish(user)
    assert host.keys.items() >= {"device": "pinctrl-rp1", "backlight_active": "low"}.items()


def test_gpio_chips_that_share_a_label_go_by_their_paths(host, rig):
    rig.gpio(0, label="twin")
    lcd = rig.module("hd44780", bus=rig.gpio(1, label="twin"))
    user = host.talk("--module", "hd44780", "--rs", "7", "--e", "8", "--data", "25,24,23,18")
    user.picks("Where is the display?", "gpiochip1")
    user.answers("if any")
    user.answers("Is nothing but the display", "y")
    confirm_picture(user, lcd)
    finish(user)
    assert host.keys["device"] == "/dev/gpiochip1"


@pytest.mark.parametrize("module, baud", [("gmru20x4", "9600"), ("matrix-orbital", ""),
                                          ("adafruit-serial", "")])
def test_a_serial_module_gets_no_byte_before_it_is_named(host, rig, module, baud):
    lcd = rig.module(module, size="20x2", **({"baud": baud} if baud else {}))
    user = host.talk()
    user.picks("Where is the display?", "serial")
    user.answers("Do not guess", "")
    user.answers("Number:", module)
    user.answers("Which speed", baud)
    user.answers("How many columns", "20x2")
    user.sees(f"Send {module} commands")
    assert lcd.counters.bytes == 0
    user.types("y\n")
    confirm_picture(user, lcd)
    finish(user, "others")
    assert host.keys.items() >= {"device": lcd.bus.device, "rom": "ascii"}.items()


def test_a_16x1_is_tried_in_both_layouts_and_the_shipped_screens_are_made_to_fit(host, rig):
    lcd = rig.module("pcf8574", size="16x1", layout="linear")
    user = host.talk("--size", "16x1", "--rom", "a00", "--module", "pcf8574", "--wiring", "ywrobot")
    agree(user)
    user.answers("What do you see?")
    settle_light(user, lcd)
    user.answers("Does it fill the display", "n")
    user.answers("Is the right half of the row blank?")
    user.sees("Does it fill the display")
    assert lcd.rows[0].endswith("7890123456")
    user.types("\n")
    user.ends()
    assert "ok, 3 screens for pcf8574 16x1" in host.check()


@pytest.mark.parametrize("keys, status", [(CTRL_C, -signal.SIGINT), (CTRL_D, 1),
                                          (None, -signal.SIGKILL)])
def test_giving_up_leaves_the_service_as_it_was(host, rig, start, keys, status):
    lcd = rig.module("pcf8574")
    daemon = host.use(start(lcd.section + HOME, env=rig.env))
    user = host.talk()
    agree(user)
    confirm_picture(user, lcd)
    user.sees("Is the backlight on?")
    forgive_groping(lcd)
    if keys:
        user.types(keys)
    else:
        user.process.kill()
    user.ends(status)
    wait_for(lambda: (lcd.rows[0].rstrip(), lcd.lit), ("Home", True))
    assert not host.file.parent.exists()
    assert not keys or daemon.log() == []


def test_a_daemon_with_another_file_is_left_alone(host, rig, start):
    lcd = rig.module("pcf8574")
    host.socket = start(lcd.section + HOME, env=rig.env).socket
    wait_for(lambda: lcd.rows[0].rstrip(), "Home")
    result = host.run(*BACKPACK, status=1)
    assert "left alone" in result.stdout and "in use by another lcdstatd" in result.stderr
    assert lcd.rows[0].rstrip() == "Home"


def test_a_service_that_cannot_open_the_module_is_reported(host, rig, start):
    rig.module("aip31068")
    host.use(start(HOME, env=rig.env | {"RIG_ROOT": str(rig.root / "etc")}))
    result = host.run("--yes", "--module", "aip31068", "--device", "/dev/i2c-1", status=1)
    assert "the service cannot use the display: /dev/i2c-1: no such bus" in result.stderr


def test_offline_a_running_service_is_reloaded_and_no_device_opened(host, rig, start):
    daemon = host.use(start(SHIPPED, env=rig.env | {"RIG_ROOT": str(rig.root / "etc")}))
    lcd = rig.module("pcf8574")
    host.run("--offline", "--module", "pcf8574", *BACKPACK)
    assert (daemon.status()["module"], lcd.bus.calls) == ("pcf8574", 0)


def test_an_existing_file_is_replaced_only_by_leave(host, rig):
    lcd = rig.module("aip31068")
    write_config(host.file, "# mine\n")
    flags = "--module", "aip31068", "--device", "/dev/i2c-1"
    assert "--force" in host.run("--yes", *flags, status=1).stderr
    user = host.talk(*flags)
    assert "# mine" in user.answers("Replace it")
    user.ends(1)
    assert (host.file.read_text(), lcd.bus.calls) == ("# mine\n", 0)

    host.run("--yes", "--force", *flags)
    assert host.keys["module"] == "aip31068"


def test_a_file_that_appears_meanwhile_is_asked_about_too(host, rig):
    rig.module("aip31068")
    user = host.talk("--module=aip31068", "--backlight-chip=none", "--size=16x2", "--rom=a00")
    agree(user, "0x3e")
    user.sees("What do you see?")
    write_config(host.file, "# mine\n")
    user.types("\n")
    user.answers("Replace it", "y")
    user.ends()
    assert host.keys["module"] == "aip31068"


def test_the_file_is_readable_by_the_service_and_alone_in_its_folder(host, rig):
    host.run("--offline", "--module", "pcf8574", *BACKPACK, umask=0o077)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (host.file.parent, host.file)] == [
        0o755, 0o644]
    assert list(host.file.parent.iterdir()) == [host.file]


def test_the_keys_of_an_earlier_module_are_taken_back(host):
    write_config(host.config, "[display]\nmodule = st7032i\ndevice = /dev/i2c-1\nsupply = 5\n"
                 "contrast = 40\nrepair = 5s\n" + HOME)
    write_config(host.file.with_name("10-old.conf"), "[display]\ntiming = slow\n")
    host.run("--offline", "--module", "gfr1602c", "--device", "/dev/tty #1")
    assert host.keys == {"module": "gfr1602c", "device": '"/dev/tty #1"', "size": "16x2",
                         "supply": "", "timing": "", "contrast": ""}
    assert "ok, 1 screen for gfr1602c" in host.check()


def test_a_later_file_that_would_win_is_pointed_out(host):
    later = write_config(host.file.with_name("zz.conf"), "[display]\nsize = 20x4\n")
    result = host.run("--module", "terminal", status=78)
    assert result.stderr.startswith(f"{later}:2: a file read after display.conf overrides")
    assert not host.file.exists()


def test_a_screen_that_does_not_fit_is_pointed_out_and_can_be_mended_meanwhile(host, rig):
    rig.module("aip31068", size="8x2")
    write_config(host.config, "[screen wide]\nline1 = {bar cpu width=12}\n")
    user = host.talk("--module=aip31068", "--backlight-chip=none", "--size=8x2", "--rom=a00")
    agree(user, "0x3e")
    user.answers("What do you see?")
    assert f"{host.config}:2: " in user.sees("Check again?")
    assert not host.file.exists()
    write_config(host.config, HOME)
    user.types("\n")
    user.ends()
    assert "aip31068 8x2" in host.check()


@pytest.mark.parametrize("size", ["8x1", "8x2", "16x1", "16x2", "16x4", "20x2", "20x4", "40x2"])
def test_the_shipped_screens_do_for_every_size(host, size):
    host.run("--offline", "--module", "pcf8574", "--size", size, *BACKPACK)
    assert f"pcf8574 {size}" in host.check()


@pytest.mark.parametrize("flags, status, words", [
    ([], 2, "run it in a terminal"),
    (["--yes"], 2, "--device is needed"),
    (["--yes", "--device", "/dev/i2c-1"], 2, "--address is needed"),
    (["--yes", "--device", "/dev/i2c-1", "--address", "0x3e"], 2, "--module is needed"),
    (["--yes", "--device", "/dev/i2c-1", "--address", "0x50"], 2, "at 0x50"),
    (["--yes", "--device", "/dev/i2c-1", "--address", "0x26"], 1, "nothing answers"),
    (["--yes", "--device", "/dev/i2c-1", "--address", "0x21"], 1, "kernel driver"),
    (["--yes", "--module", "pcf8547"], 2, 'did you mean "pcf8574"'),
    (["--module", "pcf8574", "--baud", "9600", *BACKPACK], 2, 'cannot honour "baud"'),
    (["--offline"], 2, "--module is needed"),
    (["--size"], 2, "--size needs a value"),
    (["--size", "16x2\n[screen x]"], 2, "--size needs a value"),
    (["--colours", "red"], 2, "unknown option"),
    (["pcf8574"], 2, "unexpected"),
    (["--yes", "--instance", "../x"], 2, "cannot be a name"),
    (["--yes", "--config", "/nonexistent/x.conf"], 78, "cannot read it"),
])
def test_what_the_flags_leave_open_or_get_wrong_writes_nothing(host, rig, flags, status, words):
    lcd = rig.module("pcf8574")
    lcd.bus.give_to_kernel(0x21)
    assert words in host.run(*flags, status=status).stderr
    assert writes(lcd) == 0 and not host.file.parent.exists()


def test_an_instance_has_its_own_file(folder):
    result = run(LCDSTATCTL, "--socket", folder / "socket", "setup", "--instance", "no-such-one",
                 "--module", "none", status=78)
    assert "/lcdstat/no-such-one.conf: cannot read it" in result.stderr
