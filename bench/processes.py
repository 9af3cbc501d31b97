"""Runs programs and servers, and measures what they cost."""

import http.client
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path | int]

CYCLE_THROUGH_PATHS = """
local requests, at = {}, 0
function init(args)
  for path in io.lines(args[1]) do requests[#requests + 1] = wrk.format("GET", path) end
end
function request()
  at = at % #requests + 1
  return requests[at]
end
"""


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    output: str

    def then(self, later: "Usage") -> "Usage":
        return Usage(
            self.seconds + later.seconds,
            self.cpu_seconds + later.cpu_seconds,
            max(self.peak_megabytes, later.peak_megabytes),
            later.output,
        )


def run(command: Command, folder: Path) -> Usage:
    log = folder / "last.log"
    start = time.monotonic()
    with log.open("wb") as output:
        process = subprocess.Popen([str(word) for word in command], cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.monotonic() - start
    text = log.read_text(errors="replace")
    if process.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{text[-2000:]}")
    return Usage(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, text)


@dataclass
class Server:
    pid: int
    port: int
    folder: Path
    seconds_until_ready: float = 0

    def get(self, path: str) -> tuple[int, bytes]:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)
        try:
            connection.request("GET", path, headers={"Connection": "close"})
            reply = connection.getresponse()
            return reply.status, reply.read()
        finally:
            connection.close()

    def expect_answer(self, path: str) -> None:
        status, body = self.get(path)
        if status != 200:
            raise SystemExit(f"a request was refused: {body[:200]!r}")

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def peak_megabytes(self) -> float:
        """Resident memory, mapped files included."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6

    def heap_megabytes(self) -> float:
        """Resident memory that no file backs."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) * 1024 / 1e6

    def wait_until_idle(self) -> None:
        before = -1.0
        while self.cpu_seconds() - before > 0.015:
            before = self.cpu_seconds()
            time.sleep(0.25)

    def cpu_milliseconds_each(self, paths: Sequence[str], connections: int, seconds: int) -> float:
        (self.folder / "paths.txt").write_text("\n".join(paths))
        (self.folder / "cycle.lua").write_text(CYCLE_THROUGH_PATHS)
        before = self.cpu_seconds()
        load: Command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "60s",
                         "-s", "cycle.lua"]
        report = run([*load, f"http://127.0.0.1:{self.port}", "--", "paths.txt"], self.folder).output
        spent = self.cpu_seconds() - before
        answered = int(re.findall(r"(\d+) requests in", report)[0])
        refused = sum(int(count) for count in re.findall(r"Non-2xx or 3xx responses: (\d+)", report))
        if refused > answered / 5:
            raise SystemExit(f"{refused} of {answered} requests like {paths[0][:200]} were refused")
        self.wait_until_idle()
        return spent * 1000 / answered

    def cpu_milliseconds_in_turn(self, paths: Sequence[str], seconds: int) -> float:
        """For slow requests, which `wrk` would leave unfinished and uncounted when its time is up."""
        before, end, answered = self.cpu_seconds(), time.monotonic() + seconds, 0
        while time.monotonic() < end:
            self.expect_answer(paths[answered % len(paths)])
            answered += 1
        spent = self.cpu_seconds() - before
        self.wait_until_idle()
        return spent * 1000 / answered

    def median_seconds(self, paths: Sequence[str]) -> float:
        times = []
        for path in paths:
            start = time.monotonic()
            self.expect_answer(path)
            times.append(time.monotonic() - start)
        return sorted(times)[len(times) // 2]


@contextmanager
def serving(command: Command, folder: Path) -> Iterator[Server]:
    """Starts `command`, which must take `--port` and listen on the loopback address, until the block ends."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    words = [str(word) for word in [*command, "--port", port]]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        server = Server(process.pid, port, folder)
        start = time.monotonic()
        try:
            while not _answers(server):
                if process.poll() is not None:
                    raise SystemExit(f"{command[0]} did not start")
                time.sleep(0.02)
            server.seconds_until_ready = time.monotonic() - start
            server.wait_until_idle()
            yield server
        finally:
            process.terminate()


def _answers(server: Server) -> bool:
    try:
        return server.get("/nearest/v1/driving/0,0")[0] != 503
    except OSError:
        return False
