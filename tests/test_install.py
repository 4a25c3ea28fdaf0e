"""A wheel, built from a copy of the sources and installed far from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.support import ROOT


def test_every_command_and_the_window_run_from_a_wheel(tmp_path, desktop, sample_logs):
    def run(*command, codes=(0,)):
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        assert done.returncode in codes and "Traceback" not in done.stderr, done.stdout + done.stderr
        return done.stdout

    source, home = tmp_path / "source", tmp_path / "home"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "tests", "docs", "build", "*.egg-info", "__pycache__")
    )
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", source)
    shutil.rmtree(source)
    venv.create(home)
    python, command = home / "bin" / "python", home / "bin" / "gimbalscope"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        *Path("dist").glob("*.whl"),
    )
    # The dependencies are borrowed as a plain folder, whose .pth files, and so the editable install, stay inactive.
    (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    installed = Path(run(python, "-c", "import gimbalscope; print(gimbalscope.__path__[0])").strip())
    assert installed.is_relative_to(home)
    for folder, inside in (("assets", "assets"), ("shaders", "shaders"), ("app/gimbalscope", "")):
        wanted = [path.relative_to(ROOT / folder) for path in (ROOT / folder).rglob("*.*") if path.suffix != ".pyc"]
        assert [path for path in wanted if not (installed / inside / path).exists()] == []

    assert "0 0 0 1" in run(command, "convert", "0 0 0", "--to", "xyzw")
    assert "body-offset" in run(command, "diagnose", "--expected=flight.csv", "--got=estimate.csv", codes=(1,))
    assert "Sign flip" in run(command, "check", "flight.csv")
    assert "gimbal-lock" in run(command, "learn", "--list")
    assert "flange" in run(command, "frames", "arm.urdf")
    assert "sin" in run(command, "formula", "slerp", "--to", "c")
    run(command, "export", "flight.csv", "-o", "out.tum")
    run(command, "render", "--example", "two-logs", "-o", "out.png")
    assert Path("out.png").stat().st_size > 10_000 < Path("out.tum").stat().st_size
    window = desktop.start("learn", "Q34", command=[command])
    desktop.key("ctrl+q")
    assert window.wait(60) == 0
