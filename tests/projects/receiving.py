"""A receiver of webhooks, on the loopback address."""

from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.requests.append((self.path, self.headers, body))
        with suppress(OSError):
            for part in self.server.answer:
                self.wfile.write(part)

    do_GET = do_POST


@contextmanager
def receiver():
    """It keeps `requests` as (path, headers, body), and writes the parts of `answer`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.host, server.requests = f"127.0.0.1:{server.server_port}", []
        server.answer = [b"HTTP/1.1 204 No Content\r\n\r\n"]
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
