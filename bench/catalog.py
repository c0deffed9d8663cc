#!/usr/bin/env python3
"""Measures `sayso catalog` against a made-up Subsonic library on loopback.

    bench/catalog.py target/release/sayso [TRACKS ...]

Each size is exported twice: into an empty folder, and again with nothing changed.
"""

import argparse
import asyncio
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from upstreams import web
from upstreams.subsonic import Library


class Cost(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


@contextmanager
def library(tracks: int) -> Iterator[str]:
    loop = asyncio.new_event_loop()
    port = loop.run_until_complete(web.serve(Library(tracks).answer, tls=None))
    threading.Thread(target=loop.run_forever, daemon=True).start()
    yield f"http://127.0.0.1:{port}"
    loop.call_soon_threadsafe(loop.stop)


def export(sayso: Path, env: dict[str, str], folder: Path, tracks: int) -> Cost:
    began = time.perf_counter()
    command = [str(sayso), "catalog", "--json", "--out", str(folder)]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE) as process:
        assert process.stdout
        summary = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    wall_seconds = time.perf_counter() - began
    if status != 0:
        sys.exit("sayso catalog failed")
    totals = {each["kind"]: each["total"] for each in json.loads(summary)}
    if totals["track"] != tracks:
        sys.exit(f"{totals['track']} of {tracks} tracks were exported")
    # A child's peak starts at its parent's size, so this is never below that of this script.
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(wall_seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def measure(sayso: Path, tracks: int) -> Iterator[tuple[str, Cost]]:
    with library(tracks) as url, tempfile.TemporaryDirectory() as home:
        env = {
            "HOME": home,
            "AWS_EC2_METADATA_DISABLED": "true",
            "SAYSO_LIBRARY": "subsonic",
            "SAYSO_LIBRARY_URL": url,
        }
        link = [str(sayso), "link", "--platform", "alexa", "--user", "bench"]
        subprocess.run(link, env=env, input=b"any", capture_output=True, check=True)
        for run in ["first", "again"]:
            yield run, export(sayso, env, Path(home, "catalog"), tracks)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures `sayso catalog`.")
    parser.add_argument("sayso", type=Path, help="the binary to measure")
    parser.add_argument("tracks", type=int, nargs="*", default=[10_000, 100_000])
    arguments = parser.parse_args()
    print(" tracks  run    wall s   CPU s  peak MB")
    for tracks in arguments.tracks:
        for run, (wall, cpu, peak) in measure(arguments.sayso.resolve(), tracks):
            print(f"{tracks:7}  {run}  {wall:6.2f}  {cpu:6.2f}  {peak:7.1f}", flush=True)


if __name__ == "__main__":
    main()
