"""A TLS tunnel that passes anything on, WebSockets included, if the request shows its header."""

import contextlib
import select
import socket
import ssl
import threading
from collections.abc import Iterator
from pathlib import Path
from socketserver import BaseRequestHandler, ThreadingTCPServer

CHUNK = 1 << 16


def relay(ends: dict[socket.socket, socket.socket]) -> None:
    while True:
        for source in select.select(list(ends), [], [])[0]:
            if not (data := source.recv(CHUNK)):
                return
            ends[source].sendall(data)


@contextlib.contextmanager
def tunnel(port: int, certificate: Path, key: Path, header: bytes) -> Iterator[str]:
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)

    class Handler(BaseRequestHandler):
        def handle(self) -> None:
            with contextlib.suppress(OSError), tls.wrap_socket(self.request, True) as client:
                if header not in (head := client.recv(CHUNK)):
                    return client.sendall(b"HTTP/1.1 403 No\r\ncontent-length: 0\r\n\r\n")
                with socket.create_connection(("127.0.0.1", port)) as server:
                    server.sendall(head)
                    relay({client: server, server: client})

    with ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"https://127.0.0.1:{server.server_address[1]}"
        finally:
            server.shutdown()
