"""Runs a command while watching its time and memory. Linux only, as it reads /proc."""

import os
import resource
import select
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

POLL_SECONDS = 0.02


class Failure(Exception):
    """Something that ends the benchmark with a message."""


class TimedOut(Failure):
    """A command was stopped at its time limit."""


@dataclass(frozen=True)
class Finished:
    output: str
    seconds: float
    processor_seconds: float
    peak_megabytes: float


def execute(command: Sequence[object], limit: float, watch: Callable[[int], None] | None = None) -> Finished:
    """Runs for at most `limit` seconds, calling `watch` with the process id every now and then."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output:
        before, began, peak = processor_seconds_of_children(), time.perf_counter(), 0.0
        child = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output)
        ended = os.pidfd_open(child.pid)
        try:
            while not select.select([ended], [], [], POLL_SECONDS)[0]:
                if time.perf_counter() - began > limit:
                    raise TimedOut(f"{shlex.join(words)} took more than {limit:g} s")
                # The peak that `wait4` reports would include this process's own, which the child inherits.
                peak = max(peak, megabytes(child.pid, "VmHWM"))
                if watch:
                    watch(child.pid)
            seconds = time.perf_counter() - began
        finally:
            child.kill()
            child.wait()
            os.close(ended)
        if child.returncode:
            raise Failure(f"{shlex.join(words)} ended with status {child.returncode}")
        output.seek(0)
        return Finished(output.read(), seconds, processor_seconds_of_children() - before, peak)


def processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def megabytes(pid: int, key: str) -> float:
    """A figure of memory, such as VmRSS, in millions of bytes. It is 0 once the process has ended."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((int(line.split()[1]) * 1024 / 1e6 for line in lines if line.startswith(f"{key}:")), 0.0)


def processor_seconds(pid: int) -> float:
    """The user and system time of all its threads so far."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
