"""Real servers for the tests, each on a free loopback port."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest


def program(name, package, folders=()):
    found = shutil.which(name) or shutil.which(name, path=os.pathsep.join(map(str, folders)))
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is missing: apt-get install {package}")
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, seconds=90, explain=lambda: ""):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Timed out. {explain()}"
        time.sleep(0.1)
    return found


@contextmanager
def running(command, ready, stop=signal.SIGTERM, **options):
    """Yields a function that returns the output so far, once that matches `ready`."""
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as output:
        process = subprocess.Popen(command, stdout=output, stderr=output, stdin=subprocess.DEVNULL, **options)
        try:
            eventually(lambda: re.search(ready, log.read_text()) or process.poll() is not None, explain=log.read_text)
            assert process.poll() is None, log.read_text()
            yield log.read_text
        finally:
            process.send_signal(stop)
            try:
                process.wait(30)
            finally:
                process.kill()


@contextmanager
def postgresql():
    initdb = program("initdb", "postgresql", sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder, "env": os.environ | {"LC_ALL": "C"}}
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        arguments = ["-D", "data", "--auth=trust", "--username=gearrating", "--encoding=UTF8", "--no-sync"]
        subprocess.run([initdb, *arguments], check=True, capture_output=True, **options)
        server = [Path(initdb).resolve().with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(port)]
        with running([*server, "-k", "", "-F"], "ready to accept connections", signal.SIGINT, **options):
            yield f"postgres://gearrating@127.0.0.1:{port}/postgres"


@contextmanager
def redis():
    port = free_port()
    command = [program("redis-server", "redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with running(command, "Ready to accept connections"):
        yield f"redis://127.0.0.1:{port}/0"


class Installation(ExitStack):
    """The product's own commands, with a data folder of their own."""

    def __init__(self, folder, command=(sys.executable, "-m", "gearrating"), **environment):
        super().__init__()
        self.command = list(command)
        self.options = {"cwd": folder, "env": os.environ | {"GEARRATING_DATA_DIR": str(folder / "data")} | environment}

    def manage(self, *arguments):
        return subprocess.check_output([*self.command, "manage", *arguments], text=True, **self.options).split()[-1]

    def start(self, command):
        output = self.enter_context(running([*self.command, command, "--port", "0"], "Stop with", **self.options))
        self.url = re.search(r"http://\S+/", output())[0]
        self.log = output
        return dict(re.findall(r"(Username|Password): (\S+)", output()))

    def worker(self):
        return running([*self.command, "worker", "--concurrency", "2"], r" ready\.", **self.options)

    def api(self, method, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = urllib.request.Request(
            f"{self.url}api/v1/{path}", body and json.dumps(body).encode(), headers, method=method
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
            return response.read() if path.endswith(".pdf") else json.load(response)

    def finished(self, rating_id):
        def read():
            rating = self.api("GET", f"ratings/{rating_id}/")
            return rating if rating["status"] not in {"queued", "running"} else None

        return eventually(read, explain=self.log)
