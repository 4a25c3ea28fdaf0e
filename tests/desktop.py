"""A real window on a private X server, driven by real mouse and key events."""

import os
import shutil
import subprocess
import time

import pytest

from tests.support import COMMAND


def wait_for(condition, what):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


class Desktop:
    def __enter__(self):
        for program in ("Xvfb", "xdotool"):
            if not shutil.which(program):
                pytest.fail(f"{program} is needed for the end-to-end tests; scripts/test installs it", pytrace=False)
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.environment = {**os.environ, "DISPLAY": f":{self.server.stdout.readline().strip()}"}
        self.environment.pop("WAYLAND_DISPLAY", None)
        self.processes = []
        return self

    def __exit__(self, *_):
        for process in (*self.processes, self.server):
            process.terminate()
            process.wait()

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60).stdout

    def windows(self, title="Gimbalscope"):
        return self.xdotool("search", "--onlyvisible", "--name", title).split()

    def start(self, *arguments, command=COMMAND, outlived=False, **variables):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [*command, *map(str, arguments)], env=self.environment | variables, text=True, **streams
        )
        self.processes.append(process)
        self.attach(
            lambda: outlived or process.poll() is None or pytest.fail(f"it ended at once: {process.stderr.read()}")
        )
        return process

    def attach(self, is_alive=lambda: True):
        self.window = wait_for(lambda: is_alive() and self.windows(), "the window")[0]
        wait_for(lambda: is_alive() and len(self.picture().getcolors(1 << 24)) > 100, "the first frame")
        self.xdotool("windowfocus", "--sync", self.window)

    def picture(self):
        from PIL import ImageGrab

        return ImageGrab.grab(xdisplay=self.environment["DISPLAY"])

    def drag(self, start, end):
        halfway = [(a + b) / 2 for a, b in zip(start, end)]
        moves = [
            ["mousemove", "--window", self.window, round(x), round(y), "sleep", 0.15] for x, y in (start, halfway, end)
        ]
        self.xdotool(*moves[0], "mousedown", 1, "sleep", 0.15, *moves[1], *moves[2], "mouseup", 1, "sleep", 0.15)

    def key(self, keys):
        self.xdotool("key", "--delay", 60, keys, "sleep", 0.15)
