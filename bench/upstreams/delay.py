"""Puts distance between a function and a server."""

import asyncio
import contextlib


def deliver(sink: asyncio.StreamWriter, data: bytes) -> None:
    if not sink.is_closing():
        sink.write(data)


async def relay(port: int, round_trip_ms: int) -> int:
    """A port on which each round trip to `port` takes longer, those of TCP and TLS included."""
    loop, one_way = asyncio.get_running_loop(), round_trip_ms / 2000

    async def carry(source: asyncio.StreamReader, sink: asyncio.StreamWriter, start: float) -> None:
        due = start
        with contextlib.suppress(ConnectionError):
            while data := await source.read(1 << 20):
                # Timers that are due at one moment fire in any order.
                due = max(due + 1e-6, max(loop.time(), start) + one_way)
                loop.call_at(due, deliver, sink, data)
        await asyncio.sleep(max(due - loop.time(), 0) + one_way)
        sink.close()

    async def connected(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        # Loopback has already answered the SYN, so its round trip is added to the first bytes.
        start = loop.time() + 2 * one_way
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.gather(carry(reader, far_writer, start), carry(far_reader, writer, start))

    server = await asyncio.start_server(connected, "127.0.0.1", 0)
    return int(server.sockets[0].getsockname()[1])
