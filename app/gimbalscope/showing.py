"""`show`: a window in a child process, fed through a pipe, that can neither block nor break its caller."""

import atexit
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from contextlib import suppress
from typing import IO, Any

from gimbalscope.formats.values import readings_of, rotation_quats

_BACKLOG = 20_000  # samples; the window keeps no more than that either
_REOPEN_AFTER = 5.0  # seconds without a call, so that a running loop cannot keep reopening a closed window
_LAST_WAIT = 10.0  # seconds at exit, for a backlog that is larger than the pipe


class _Window:
    def __init__(self) -> None:
        self.owner, self.last_call = os.getpid(), time.monotonic()
        self.closed = False
        self._lines: deque[bytes] = deque(maxlen=_BACKLOG)
        self._waiting, self._leaving = threading.Event(), False
        complaints = tempfile.TemporaryFile()  # noqa: SIM115 (the feeding thread closes it)
        # The child shares no stream and no process group with us, so it outlives the script and ignores its Ctrl+C.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "gimbalscope", "-"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=complaints,
            bufsize=0,
            start_new_session=True,
            creationflags=sum(
                getattr(subprocess, flag, 0) for flag in ("CREATE_NO_WINDOW", "CREATE_NEW_PROCESS_GROUP")
            ),
        )
        self._feeder = threading.Thread(target=self._feed, args=(complaints,), daemon=True, name="gimbalscope.show")
        vars(self._feeder).update(pydev_do_not_trace=True, is_pydev_daemon_thread=True)  # runs on at a breakpoint
        self._feeder.start()
        atexit.register(self._finish)

    def send(self, lines: list[bytes]) -> None:
        self._lines.extend(lines)
        self._waiting.set()

    def _feed(self, complaints: IO[bytes]) -> None:
        pipe = self._process.stdin
        assert pipe is not None
        with suppress(OSError), pipe:
            while self._process.poll() is None and (self._lines or not self._leaving):
                self._waiting.wait(0.5)
                self._waiting.clear()
                data = memoryview(b"".join(self._lines.popleft() for _ in range(len(self._lines))))
                while data:
                    data = data[pipe.write(data) :]
        self.closed = True
        with suppress(OSError, ValueError, subprocess.TimeoutExpired), complaints:
            if self._process.wait(0 if self._leaving else 2) == 2 and complaints.seek(0) == 0:
                print(complaints.read().decode(errors="replace").strip(), file=sys.stderr)

    def _finish(self) -> None:
        if os.getpid() == self.owner:
            self._leaving = True
            self._waiting.set()
            self._feeder.join(_LAST_WAIT)


_window: _Window | None = None
_lock = threading.Lock()


def show(rotation: Any, name: str = "rotation") -> None:
    """Show a rotation, or a batch as a recording, in a window of its own. Returns at once.

    Later calls update the same window, and each name is a track. Once the window is closed calls do nothing;
    after a pause of five seconds the next one opens it again. Only bad input raises, with `InputError`.
    """
    global _window
    quats = rotation_quats(rotation)
    rows = [reading.quat.tolist() for reading in readings_of(rotation)] if quats is None else quats[-_BACKLOG:].tolist()
    lines = [(json.dumps({"name": str(name), "quat_xyzw": row}) + "\n").encode() for row in rows]
    with _lock:
        now = time.monotonic()
        if (
            _window is None
            or _window.owner != os.getpid()
            or (_window.closed and now > _window.last_call + _REOPEN_AFTER)
        ):
            try:
                _window = _Window()
            except (OSError, RuntimeError) as fault:
                print(f"gimbalscope: the window could not be started: {fault}", file=sys.stderr)
                return
        _window.last_call = now
        if not _window.closed:
            _window.send(lines)
