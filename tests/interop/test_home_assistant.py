"""The built functions over a real Home Assistant. The tests share one home, and run in order."""

import contextlib
import json
import os
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from types import SimpleNamespace

import boto3
import pytest
from authlib.integrations.requests_client import OAuth2Session

from harness import certificates, home_assistant, lambdas
from harness.commands import advertised_commands
from harness.home_assistant import PASSWORD, PIN, USER
from harness.home_graph import HomeGraph
from harness.processes import free_port, run, wait_until
from harness.smart_home import Google, code, traits, validate_trait
from harness.stack import REPORT_STATE_SPACES
from harness.tunnel import tunnel
from harness.web import Response, serving

CLIENT_SECRET = "known to Google"


def printed_automation(sayso, moto, secret, url, folder):
    keys = {"aws_access_key_id": "owner", "aws_secret_access_key": "none"}
    client = boto3.client("secretsmanager", "us-east-1", endpoint_url=moto, **keys)
    arn = client.create_secret(Name=folder.name, SecretString=json.dumps(secret))["ARN"]
    outputs = {"TableName": "unused", "SecretId": arn, "GoogleFulfillmentUrl": url}
    listing = json.dumps([{"OutputKey": k, "OutputValue": v} for k, v in outputs.items()])
    command = sayso, "setup", "home-assistant", "--outputs", "-"
    return run(*command, stdin=listing, env={"AWS_ENDPOINT_URL": moto})


@contextlib.contextmanager
def deployed(build, sayso, moto, folder, units):
    with contextlib.ExitStack() as stack:
        graph, port = HomeGraph(), free_port()
        graph_url = stack.enter_context(serving(graph.answer))
        callback = stack.enter_context(serving(lambda _: Response(200, b"back in the app")))
        secret = {
            "seed": os.urandom(32).hex(),
            "homePin": PIN,
            "homeHeaders": {"X-Tunnel": "open sesame"},
            "homeGraphKey": graph.key_file(graph_url),
            "googleClientSecret": CLIENT_SECRET,
        }
        (folder / "secret.json").write_text(json.dumps(secret))
        settings = {
            "SAYSO_DATA_DIR": str(folder),
            "SAYSO_HOME": "home-assistant",
            "SAYSO_HOME_URL": f"http://127.0.0.1:{port}",
            "SAYSO_HOME_GRAPH_URL": graph_url,
            "SAYSO_GOOGLE_REDIRECT_URIS": f"{callback}/back",
            "RUST_LOG": "trace",
        }

        def start(function, **more):
            binary, log = build / function / "bootstrap", folder / "functions.log"
            copy = stack.enter_context(lambdas.started(binary, settings | more, log))
            return stack.enter_context(serving(copy.function_url))

        def link(name, **more):
            command = sayso, "link", "--platform", "google", "--json"
            linked = run(*command, stdin=home.long_lived_token(name), env=settings)
            url = f"{start('GoogleHome', **more)}/google"
            google = Google(url, json.loads(linked)["access_token"])
            google.sync()
            return google

        # Pushes get a copy of their own, as they would in Lambda while a command is running.
        package = printed_automation(sayso, moto, secret, f"{start('GoogleHome')}/google", folder)
        home = stack.enter_context(home_assistant.started(folder, port, package, units))
        yield SimpleNamespace(
            home=home,
            port=port,
            graph=graph,
            google=link("first"),
            link=link,
            start=start,
            callback=f"{callback}/back",
            log=folder / "functions.log",
        )


@pytest.fixture(scope="module")
def house(build, sayso, moto, tmp_path_factory):
    with deployed(build, sayso, moto, tmp_path_factory.mktemp("home"), "metric") as house:
        yield house


def tell(house, id, name, pin=None, **params):
    [entry] = house.google.execute([id], name, params, pin)
    return entry


def test_sync_covers_what_home_assistants_own_bridge_lists(house):
    bridge = Google(f"{house.home.url}/api/google_assistant", house.home.token)
    theirs, ours = bridge.send("SYNC")["payload"]["devices"], house.google.sync()
    assert len(theirs) > 50
    for device in theirs:
        assert set(traits(device)) <= set(traits(ours[device["id"]])), device["id"]

    entries = house.google.query(*ours)
    failed = {id: code(entry) for id, entry in entries.items() if code(entry) != "SUCCESS"}
    assert (len(entries), failed) == (len(ours), {"switch.absent_plug": "deviceOffline"})
    assert entries["sensor.outside_temperature"]["exceptionCode"] == "lowBattery"


def setpoint(degrees):
    return "ThermostatTemperatureSetpoint", {"thermostatTemperatureSetpoint": degrees}


def band(low, high):
    ends = {"thermostatTemperatureSetpointLow": low, "thermostatTemperatureSetpointHigh": high}
    return "ThermostatTemperatureSetRange", ends


@pytest.mark.parametrize(
    ("expected", "id", "name", "params"),
    [
        ("deviceOffline", "switch.absent_plug", "OnOff", {"on": True}),
        ("deviceNotFound", "switch.none", "OnOff", {"on": True}),
        ("deviceNotFound", "number.volume", "OnOff", {"on": True}),
        ("commandInsertFailed", "switch.broken_plug", "OnOff", {"on": True}),
        ("functionNotSupported", "switch.ac", "Dock", {}),
        ("alreadyOff", "switch.ac", "OnOff", {"on": False}),
        ("alreadyLocked", "lock.front_door", "LockUnlock", {"lock": True}),
        ("alreadyDocked", "vacuum.0_ground_floor", "Dock", {}),
        ("pinNeeded", "lock.front_door", "LockUnlock", {"lock": False}),
        ("pinNeeded", "cover.garage_door", "OpenClose", {"openPercent": 100}),
        ("pinNeeded", "script.let_in", "ActivateScene", {}),
        ("pinNeeded", "script.welcome", "ActivateScene", {}),
        ("deviceJammingDetected", "lock.poorly_installed_door", "LockUnlock", {"lock": True}),
        ("discreteOnlyOpenClose", "cover.kitchen_window", "OpenClose", {"openPercent": 50}),
        ("percentOutOfRange", "humidifier.hygrostat", "SetHumidity", {"humidity": 101}),
        (
            "valueOutOfRange",
            "water_heater.demo_water_heater",
            "SetTemperature",
            {"temperature": 99},
        ),
        ("valueOutOfRange", "climate.hvac", *setpoint(50)),
        ("inHeatOrCool", "climate.heatpump", *band(18, 24)),
        ("rangeTooClose", "climate.ecobee", *band(22, 22)),
        ("notSupported", "climate.heatpump", "ThermostatSetMode", {"thermostatMode": "cool"}),
        ("maxSettingReached", "media_player.walkman", "volumeRelative", {"relativeSteps": 1}),
        (
            "deviceTurnedOff",
            "light.bed_light",
            "BrightnessRelative",
            {"brightnessRelativeWeight": 1},
        ),
        ("armLevelNeeded", "alarm_control_panel.security", "ArmDisarm", {"arm": True}),
    ],
)
def test_a_failure_gets_its_exact_code(house, expected, id, name, params):
    assert code(tell(house, id, name, **params)) == expected


def test_one_broken_switch_fails_only_itself(house):
    ids = ["switch.broken_plug", "switch.ac", "switch.absent_plug"]
    entries = house.google.execute(ids, "OnOff", {"on": True})
    assert [code(entry) for entry in entries] == ["commandInsertFailed", "SUCCESS", "deviceOffline"]


def test_a_group_with_one_member_on_is_switched_on(house):
    house.home.call("input_boolean.turn_on", "input_boolean.shed")
    wait_until(lambda: house.home.entity("group.yard")["state"] == "on", "the group")
    assert code(tell(house, "group.yard", "OnOff", on=True)) == "SUCCESS"
    assert house.home.entity("input_boolean.porch")["state"] == "on"


def test_a_script_that_is_still_running_is_busy(house):
    outcomes = [code(tell(house, "script.linger", "ActivateScene")) for _ in range(2)]
    assert outcomes == ["SUCCESS", "deviceBusy"]


def test_arming_names_the_open_window_and_a_wrong_code_is_told(house):
    alarm, away = "alarm_control_panel.security", {"arm": True, "armLevel": "away"}
    [entry] = house.link("other PIN", SAYSO_HOME_PIN="9999").execute([alarm], "ArmDisarm", away)
    assert code(entry) == "pinIncorrect"

    states = tell(house, alarm, "ArmDisarm", **away)["states"]
    [notice] = states["currentStatusReport"]
    assert (states["isArmed"], house.home.entity(alarm)["state"]) == (True, "arming")
    assert notice["deviceTarget"] == "binary_sensor.front_window"
    assert code(tell(house, alarm, "ArmDisarm", "0000", arm=False)) == "challengeFailedPinNeeded"
    assert code(tell(house, alarm, "ArmDisarm", PIN, arm=False)) == "SUCCESS"


def test_a_tunnel_with_a_private_certificate_and_a_header(house, tmp_path):
    authority, certificate, key = certificates.issue(tmp_path)

    def outcome(header, **trust):
        with tunnel(house.port, certificate, key, header) as url:
            function = house.start("GoogleHome", SAYSO_HOME_URL=url, **trust)
            payload = Google(f"{function}/google", house.google.token).checked("sync")
            return payload.get("errorCode") or len(payload["devices"])

    trust = {"SAYSO_HOME_CA": str(authority)}
    assert outcome(b"open sesame", **trust) == len(house.google.sync())
    assert outcome(b"another secret", **trust) == "authFailure"
    assert outcome(b"open sesame") == "deviceOffline"


def ring(home):
    now = datetime.now(UTC).isoformat(timespec="milliseconds")
    home.rest("states/event.bell", {"state": now, "attributes": {"device_class": "doorbell"}})


def test_the_printed_automation_drives_home_graph(house):
    home, graph, plug = house.home, house.graph, "switch.absent_plug"
    for service, online in ("turn_on", True), ("turn_off", False):
        home.call(f"input_boolean.{service}", "input_boolean.plug_is_there")
        wait_until(lambda on=online: graph.states.get(plug, {}).get("online") is on, "a report")

    ring(home)
    wait_until(lambda: graph.notifications, "a ring")
    validate_trait(graph.notifications.pop()[1], "ObjectDetection", "notifications")

    graph.sync_requests.clear()
    entry = tell(house, "lock.slow_door", "LockUnlock", lock=True, followUpToken="t")
    assert code(entry) == "PENDING"
    room = home.websocket("config/area_registry/create", name="Attic")["area_id"]
    changes = {"entity_id": "switch.ac", "area_id": room, "aliases": ["Cooler"]}
    home.websocket("config/entity_registry/update", **changes)
    wait_until(lambda: graph.notifications and graph.sync_requests, "a follow-up and a sync")
    response = {"status": "SUCCESS", "isLocked": True, "followUpToken": "t"}
    follow_up = {"LockUnlock": {"priority": 0, "followUpResponse": response}}
    assert graph.notifications == [("lock.slow_door", follow_up)]
    device = house.google.sync()["switch.ac"]
    assert (device["roomHint"], device["name"]["nicknames"]) == ("Attic", ["Cooler"])


# What the demo's devices cannot do, and what Google is told in place of a false success.
BEYOND_THE_DEMO = {
    # They have no source to stream from.
    ("camera.demo_camera", "GetCameraStream"): "streamUnavailable",
    ("camera.demo_camera_png", "GetCameraStream"): "streamUnavailable",
    # It is too quick to be moving still when it is stopped.
    ("cover.kitchen_window", "StartStop"): "unchanged",
    # They claim to seek, and crash when told to. One has no position to seek from.
    ("media_player.bedroom", "mediaSeekRelative"): "hardError",
    ("media_player.bedroom", "mediaSeekToPosition"): "hardError",
    ("media_player.living_room", "mediaSeekRelative"): "hardError",
    ("media_player.living_room", "mediaSeekToPosition"): "hardError",
    ("media_player.group", "mediaSeekRelative"): "actionNotAvailable",
    ("media_player.group", "mediaSeekToPosition"): "hardError",
    # They lack the feature. Google has no query-only form of these traits.
    ("vacuum.2_second_floor", "Dock"): "functionNotSupported",
    ("vacuum.3_third_floor", "StartStop"): "functionNotSupported",
    ("vacuum.4_fourth_floor", "StartStop"): "functionNotSupported",
}


def test_every_advertised_command_changes_the_real_entity(house):
    def shown(id):
        entity = house.home.entity(id)
        return entity["state"], entity["attributes"]

    def misses(device):
        for name, params in advertised_commands(device):
            before = shown(device["id"])
            outcome = code(tell(house, device["id"], name, PIN, **params))
            if (outcome, params) == ("PENDING", {"start": False}):
                # The demo's covers stop without saying so until they are asked.
                house.home.call("homeassistant.update_entity", device["id"])
                assert shown(device["id"])[0] in {"open", "closed"}
            elif outcome == "SUCCESS" and shown(device["id"]) == before:
                yield (device["id"], name), "unchanged"
            elif outcome != "SUCCESS" and not outcome.startswith("already"):
                yield (device["id"], name), outcome

    tested_above = {
        "switch.absent_plug",
        "switch.broken_plug",
        "lock.slow_door",
        "lock.poorly_installed_door",
        "group.yard",
        "script.linger",
        "script.let_in",
        "script.welcome",
    }
    devices = [each for id, each in house.google.sync().items() if id not in tested_above]
    assert dict(miss for device in devices for miss in misses(device)) == BEYOND_THE_DEMO


def test_linking_in_a_browser_goes_through_home_assistants_login(house, phone):
    site = house.start("AccountLink")
    oauth = OAuth2Session(
        "google", CLIENT_SECRET, "client_secret_post", redirect_uri=house.callback
    )
    phone.goto(oauth.create_authorization_url(f"{site}/oauth/authorize")[0])
    assert phone.locator("input[type=password]").count() == 0
    phone.get_by_role("button", name="Sign in").click()
    phone.wait_for_url(f"{house.home.url}/auth/authorize*")
    phone.locator("input[name=username]").fill(USER)
    phone.locator("input[name=password]").fill(PASSWORD)
    phone.locator("input[name=password]").press("Enter")
    phone.wait_for_url(f"{house.callback}*")

    token = oauth.fetch_token(f"{site}/oauth/token", authorization_response=phone.url)
    assert "lock.front_door" in Google(house.google.url, token["access_token"]).sync()
    ours = [
        each
        for each in house.home.websocket("auth/refresh_tokens")
        if "Sayso" in str(each) or site in str(each)
    ]
    assert [each["type"] for each in ours] == ["long_lived_access_token"]

    house.home.websocket("auth/delete_refresh_token", refresh_token_id=ours[0]["id"])
    assert code(house.google.query("lock.front_door")) == "relinkRequired"
    house.google = house.link("again")


def test_killing_home_assistant_in_mid_command_is_an_error_in_time(house):
    lock = "lock.front_door"
    with ThreadPoolExecutor() as pool:
        start = time.monotonic()
        entry = pool.submit(tell, house, lock, "LockUnlock", PIN, lock=False)
        wait_until(lambda: house.home.entity(lock)["state"] == "unlocking", "the bolt")
        house.home.process.kill()
        assert entry.result() == {"errorCode": "deviceOffline", "status": "ERROR"}
    assert time.monotonic() - start < 4
    payload = house.google.checked("sync")
    assert (payload["errorCode"], payload.get("devices")) == ("deviceOffline", None)
    assert "eyJ" not in house.log.read_text(), "a token was logged"


def test_a_fahrenheit_home(build, sayso, moto, tmp_path):
    with deployed(build, sayso, moto, tmp_path, "us_customary") as house:
        [entry] = house.google.execute(["climate.heatpump"], *setpoint(22.2))
        assert (code(entry), entry["states"]["thermostatTemperatureSetpoint"]) == ("SUCCESS", 22.2)
        assert house.home.entity("climate.heatpump")["attributes"]["temperature"] == 72
        [entry] = house.google.query("sensor.outside_temperature").values()
        assert entry["temperatureAmbientCelsius"] == 15.6


def test_the_templates_role_allows_what_report_state_does_and_no_more(deploy, tmp_path):
    graph, port, door = HomeGraph(), free_port(), "lock.slow_door"
    stack = deploy(Home="home-assistant", HomeUrl=f"http://127.0.0.1:{port}")
    graph_url = stack.enter_context(serving(graph.answer))
    stack.change_secret(homePin=PIN, homeGraphKey=graph.key_file(graph_url))
    stack.start("GoogleHome", SAYSO_HOME_GRAPH_URL=graph_url)
    package = stack.setup_text("home-assistant")
    with home_assistant.started(tmp_path, port, package, "metric") as home:
        token = stack.link("google", USER, home.long_lived_token("stack"))
        google = Google(stack.outputs()["GoogleFulfillmentUrl"], token)
        assert google.sync()[door]["willReportState"]

        home.call("input_boolean.turn_on", "input_boolean.porch")
        wait_until(lambda: graph.states.get("input_boolean.porch", {}).get("on"), "a report")
        ring(home)
        wait_until(lambda: "event.bell" in dict(graph.notifications), "a ring")

        [entry] = google.execute([door], "LockUnlock", {"lock": True, "followUpToken": "t"})
        assert code(entry) == "PENDING"
        wait_until(lambda: door in dict(graph.notifications), "a follow-up")
        for pin, expected in ("0000", "challengeFailedPinNeeded"), (PIN, "SUCCESS"):
            [entry] = google.execute([door], "LockUnlock", {"lock": False}, pin)
            assert code(entry) == expected
        assert google.send("DISCONNECT") == {}

    made, allowed = set(stack.calls["GoogleHome"]), stack.allowed("GoogleHome")
    assert made - allowed == set(), "these were denied"
    assert {call for call in allowed - made if call[1] in REPORT_STATE_SPACES} == set()
