"""Stand-ins for all that a deployed function calls. Each has a port of its own, and TLS."""

import asyncio
import contextlib
import multiprocessing
import ssl
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path

from upstreams import aws, delay, home_assistant, subsonic, web

DELAYS_MS = (0, 30, 100)
HOME_SIZES = (200, 2000)

# By the delay that is added to a round trip, and then by name.
Urls = dict[int, dict[str, str]]


async def serve(certificate: Path, key: Path, secret: dict[str, str], parent: Connection) -> None:
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    tls.num_tickets = 0
    ports = {
        "one call": await web.serve(lambda _: web.as_json({"status": "SUCCESS"}), tls),
        "secret": await web.serve(aws.secrets_manager(secret), tls),
        "store": await web.serve(aws.Table().answer, tls),
        "library": await web.serve(subsonic.Library(tracks=5000).answer, tls),
    }
    for size in HOME_SIZES:
        ports[f"home of {size}"] = await home_assistant.Home(size).serve(tls)
    urls: Urls = {}
    for ms in DELAYS_MS:
        behind = {name: await delay.relay(port, ms) if ms else port for name, port in ports.items()}
        urls[ms] = {name: f"https://127.0.0.1:{port}" for name, port in behind.items()}
    parent.send(urls)
    await asyncio.Future()


@contextlib.contextmanager
def started(certificate: Path, key: Path, secret: dict[str, str]) -> Iterator[Urls]:
    """They run in a process of their own, so that they never hold up the driver's clock."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=lambda: asyncio.run(serve(certificate, key, secret, theirs))
    )
    process.start()
    theirs.close()
    try:
        yield ours.recv()
    finally:
        process.kill()
