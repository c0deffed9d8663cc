"""Two SMAPI clients that are not ours, with every reply checked on its way to them."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import requests
import zeep
from lxml import etree
from soco.music_services.music_service import MusicServiceSoapClient
from soco.music_services.token_store import TokenStoreBase

from harness.processes import ROOT
from harness.web import Request, Response, serving

NAMESPACE = "http://www.sonos.com/Services/1.1"
HOUSEHOLD = "Sonos_household"


def wsdl() -> Path:
    [file] = (ROOT / os.environ["SAYSO_VECTORS"] / "sonos").glob("*.wsdl")
    return file


def new_tokens(fault: Any) -> list[Any]:
    """Those in a fault's detail, inside the one element in which the WSDL declares them."""
    wrapper = etree.Element(f"{{{NAMESPACE}}}refreshAuthTokenResponse")
    wrapper.extend(fault.findall("detail/{*}refreshAuthTokenResult"))
    return [wrapper] if len(wrapper) else []


@contextlib.contextmanager
def validating(endpoint: str, operations: set[str]) -> Iterator[str]:
    """A proxy that holds replies to the WSDL, and notes each operation that was answered."""
    [embedded] = etree.parse(wsdl()).iter("{http://www.w3.org/2001/XMLSchema}schema")
    schema = etree.XMLSchema(etree.fromstring(etree.tostring(embedded)))
    problems = []

    def forward(request: Request) -> Response:
        headers = {"Content-Type": request.headers["content-type"]}
        reply = requests.post(endpoint, request.body, headers=headers, timeout=30)
        [call] = etree.fromstring(request.body).find("{*}Body")
        operations.add(etree.QName(call).localname)
        children = list(etree.fromstring(reply.content).find("{*}Body"))
        is_fault = etree.QName(children[0]).localname == "Fault"
        if (reply.status_code, len(children)) != (500 if is_fault else 200, 1):
            problems.append(f"HTTP {reply.status_code}: {reply.text}")
        checked = new_tokens(children[0]) if is_fault else children
        problems.extend(str(schema.error_log) for each in checked if not schema.validate(each))
        return Response(reply.status_code, reply.content, [("Content-Type", "text/xml")])

    with serving(forward) as url:
        yield url
    assert not problems, sorted(set(problems))


class Zeep:
    def __init__(self, url: str) -> None:
        self.token = ""
        self._service = zeep.Client(str(wsdl())).create_service(f"{{{NAMESPACE}}}SonosSoap", url)

    def call(self, operation: str, **arguments: Any) -> Any:
        login = {"loginToken": {"token": self.token, "householdId": HOUSEHOLD}}
        headers = {"credentials": login if self.token else {"deviceProvider": "Sonos"}}
        return self._service[operation](**arguments, _soapheaders=headers)

    def fault(self, operation: str, **arguments: Any) -> str | None:
        try:
            self.call(operation, **arguments)
        except zeep.exceptions.Fault as fault:
            return str(fault.code)
        return None

    def children(self, parent: str) -> list[Any]:
        """All that is in a container, two to a page."""
        found: list[Any] = []
        while True:
            page = self.call("getMetadata", id=parent, index=len(found), count=2)
            found += [next(iter(each.values())) for each in page._value_1 or []]
            if len(found) >= page.total:
                return found


class Tokens(TokenStoreBase):
    pair: tuple[str, str] | None = None

    def save_token_pair(self, service: Any, household: Any, pair: tuple[str, str]) -> None:
        self.pair = pair

    def load_token_pair(self, service: Any, household: Any) -> Any:
        return self.pair

    def has_token(self, service: Any, household: Any) -> bool:
        return self.pair is not None


def soco(url: str, tokens: Tokens) -> Any:
    """With a stand-in for the player, without which SoCo would start discovery."""
    player = SimpleNamespace(
        household_id=HOUSEHOLD,
        systemProperties=SimpleNamespace(GetString=lambda _: {"StringValue": "00-00:0"}),
        deviceProperties=SimpleNamespace(GetHouseholdID=lambda: {"CurrentHouseholdID": HOUSEHOLD}),
    )
    service = SimpleNamespace(auth_type="AppLink", service_id=255, service_name="Sayso")
    return MusicServiceSoapClient(url, 30, service, tokens, device=player)
