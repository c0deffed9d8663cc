"""Google's side of a conversation, made from the sample events."""

import json
from typing import Any

import requests

from harness.processes import ROOT


def post(stack: Any, token: str, name: str) -> requests.Response:
    """Posts a sample event's intent to the stack's fulfillment URL."""
    event = json.loads((ROOT / "events/google-home" / f"{name}.json").read_text())
    url, headers = stack.outputs()["GoogleFulfillmentUrl"], {"Authorization": f"Bearer {token}"}
    return requests.post(url, event["body"], headers=headers, timeout=30)
