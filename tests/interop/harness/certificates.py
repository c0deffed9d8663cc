"""A private certificate authority, and a certificate from it for loopback."""

from pathlib import Path

from harness.processes import run


def issue(folder: Path) -> tuple[Path, Path, Path]:
    """The files of the authority's certificate, the server's, and the server's key."""
    new = ["openssl", "req", "-x509", "-nodes", "-days", "2", "-newkey", "ec"]
    new += ["-pkeyopt", "ec_paramgen_curve:P-256"]
    ca, ca_key, certificate, key = (folder / name for name in ["ca", "ca.key", "cert", "cert.key"])
    run(*new, "-subj", "/CN=Test authority", "-out", ca, "-keyout", ca_key)
    leaf = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    signed: list[str | Path] = ["-CA", ca, "-CAkey", ca_key]
    run(*new, "-subj", "/CN=Loopback", *leaf, *signed, "-out", certificate, "-keyout", key)
    return ca, certificate, key
