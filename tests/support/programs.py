"""Programs from outside Python that some tests run."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest

from tests.support.waiting import until

_given_ports = set()


def need(program, package=None):
    """Its path. Without it the test is skipped, except in CI."""
    if path := shutil.which(program, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin"):
        return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs the Debian package {package or program}")
    return None


def self_signed(folder):
    """A certificate for 127.0.0.1, and its key."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    request = ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2"]
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([need("openssl"), *request, *names, *files], check=True, capture_output=True)
    return certificate, key


def free_port():
    """Never the same one twice, as a program may be slow to take it."""
    while True:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            if (port := probe.getsockname()[1]) not in _given_ports:
                _given_ports.add(port)
                return port


def is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(*command, port, **options):
    """A program, from when it listens on `port`."""
    process = subprocess.Popen(list(map(str, command)), **{"stdout": subprocess.DEVNULL} | options)
    try:
        until(lambda: process.poll() is not None or is_open(port))
        assert process.poll() is None, f"{command[0]} ended with status {process.returncode}"
        yield process
    finally:
        process.kill()
        process.wait()
