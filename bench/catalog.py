#!/usr/bin/env python3
"""Measures `sayso catalog` against a made-up Subsonic library on loopback.

    bench/catalog.py target/release/sayso [TRACKS ...]

Each size is exported twice: into an empty folder, and again with nothing changed.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlsplit

TRACKS_PER_ALBUM = 10
ALBUMS_PER_ARTIST = 5

Json = dict[str, Any]


class Cost(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


def identifier(number: int) -> str:
    """32 hex digits in no order, as the longest ids of real servers are."""
    return f"{(number + 1) * 0x9E3779B97F4A7C15F39CC0605CEDC835 % (1 << 128):032x}"


def artist(number: int) -> Json:
    return {"id": identifier(number), "name": f"Zoë & the Band {number}"}


def album(number: int) -> Json:
    by = artist(number // ALBUMS_PER_ARTIST)
    name = f"Álbum {number} (Remastered)"
    return {"id": identifier(number), "name": name, "artist": by["name"], "artistId": by["id"]}


def song(number: int) -> Json:
    on = album(number // TRACKS_PER_ALBUM)
    return {
        "id": identifier(number),
        "title": f"Song {number} (feat. Somebody)",
        "album": on["name"],
        "albumId": on["id"],
        "artist": on["artist"],
        "artistId": on["artistId"],
        "coverArt": on["id"],
        "duration": 200,
        "suffix": "mp3",
        "playCount": number % 40,
    }


def answer(tracks: int, method: str, query: dict[str, str]) -> Json:
    def page(total: int, offset: str, count: str) -> range:
        return range(total)[int(query[offset]) :][: int(query[count])]

    albums = -(-tracks // TRACKS_PER_ALBUM)
    match method:
        case "search3":
            songs = map(song, page(tracks, "songOffset", "songCount"))
            return {"searchResult3": {"song": list(songs)}}
        case "getAlbumList2":
            return {"albumList2": {"album": list(map(album, page(albums, "offset", "size")))}}
        case "getArtists":
            artists = map(artist, range(-(-albums // ALBUMS_PER_ARTIST)))
            return {"artists": {"index": [{"artist": list(artists)}]}}
    return {}


@contextmanager
def library(tracks: int) -> Iterator[str]:
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            url = urlsplit(self.path)
            reply = answer(tracks, Path(url.path).stem, dict(parse_qsl(url.query)))
            body = json.dumps({"subsonic-response": {"status": "ok", **reply}}).encode()
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *arguments: Any) -> None:
            """Keeps requests out of the table."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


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
