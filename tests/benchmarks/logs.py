import sys
import tempfile
from pathlib import Path

import numpy as np

from gimbalscope import Rotation
from tests.benchmarks.timing import process
from tests.support import COMMAND


def write_tum(path, count):
    with path.open("w") as stream:
        for start in range(0, count, 20_000):
            times = np.arange(start, min(start + 20_000, count)) * 0.01
            waves = np.sin(times[:, None] * [0.11, 0.23, 0.37])
            block = np.column_stack([times + 1.3e9, waves * 9, Rotation.from_euler("ZYX", waves * 1.4).as_quat_xyzw()])
            stream.write(("%.6f" + " %.6f" * 7 + "\n") * len(block) % tuple(block.ravel().tolist()))
    return path


def rows():
    with tempfile.TemporaryDirectory() as folder:
        million = write_tum(Path(folder, "a.txt"), 1_000_000)
        reader = "import sys; from evo.tools.file_interface import read_tum_trajectory_file as read; read(sys.argv[1])"
        peer = (
            "env",
            f"HOME={folder}",
            sys.executable,
            "-c",
            reader,
            million,
        )  # evo writes settings into the home folder
        runs = np.median([[process(*peer), process(*COMMAND, "check", million)] for _ in range(3)], axis=0)
        larger = process(*COMMAND, "check", write_tum(Path(folder, "b.txt"), 10_000_000))
    yield "TUM rows", "Time", "Peak memory", "Against the row above"
    names, before = ("A million, evo's reader", "A million, `check`", "Ten million, `check`"), None
    for name, (time, memory) in zip(names, (*runs, larger)):
        ratio = "" if before is None else f"{time / before[0]:.2f} of the time, {memory / before[1]:.2f} of the memory"
        yield name, f"{time:.2f} s", f"{memory:,.0f} MB", ratio
        before = time, memory
