"""Alexa's side of a conversation, made from the sample events."""

import json
from typing import Any

from harness.processes import ROOT


def sample(name: str, token: str, **payload: Any) -> Any:
    """A sample event with this token, and these fields of its payload or body replaced."""
    text = (ROOT / "events/alexa-music" / f"{name}.json").read_text()
    event = json.loads(text.replace('"accessToken": "demo"', f'"accessToken": "{token}"'))
    if payload:
        (event.get("payload") or event["request"]["body"]).update(payload)
    return event


class Speaker:
    """An Echo, which knows only the item that it is playing."""

    def __init__(self, stack: Any, token: str) -> None:
        self.stack, self.token = stack, token
        self.item: Any = None
        self._queue: dict[str, str] = {}

    @property
    def reference(self) -> dict[str, str]:
        return {"id": self.item["id"], **self._queue}

    def send(self, name: str, **payload: Any) -> Any:
        reply = self.stack["AlexaMusic"].invoke(sample(name, self.token, **payload))
        return reply.get("payload", reply)

    def play(self, content: str, shuffle: bool = False) -> Any:
        reply = self.send("initiate", contentId=content, playbackModes={"shuffle": shuffle})
        if method := reply.get("playbackMethod"):
            self.item = method["firstItem"]
            self._queue = {"queueId": method["id"], "contentId": content}
        return reply

    def next(self, by_user: bool = False) -> Any:
        reply = self.send(
            "get-next-item", currentItemReference=self.reference, isUserInitiated=by_user
        )
        self.item = reply.get("item") or self.item
        return reply

    def report(self, what: str, offset_ms: int = 0) -> None:
        self.send(f"item-playback-{what}", item=self.reference, offsetInMilliseconds=offset_ms)

    def title(self) -> str:
        return str(self.item["metadata"]["name"]["display"])
