"""Installs the tools that this suite runs: python -m tests.real_tools.install"""

import os
import shutil
import subprocess
import sys

from platformdirs import user_cache_path

CACHE = user_cache_path("gimbalscope-real-tools")
VENV = CACHE / "venv"  # apart from the project's own, because bpy may want another NumPy
PYTHON = VENV / "bin" / "python"

APT = ["g++", "libglm-dev", "libeigen3-dev", "libtf2-dev", "godot3-server", "octave", "mono-mcs"]
APT += ["libmono-system-numerics4.0-cil"]
APT += ["libgl1", "libsm6", "libxfixes3", "libxi6", "libxkbcommon0", "libxrender1", "libxxf86vm1"]  # bpy links these
NPM = ["three", "gl-matrix"]
PYPI = ["scipy", "bpy", "mujoco", "opencv-python-headless", "pybullet", "transforms3d", "pyquaternion"]
PYPI += ["evo", "yourdfpy"]


def call(*command):
    print("+", *command, flush=True)
    if subprocess.run(command).returncode:
        sys.exit("That command failed, so the tools are not all installed.")


def main():
    if not shutil.which("apt-get"):
        sys.exit("This installer needs Debian or Ubuntu.")
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    call(*apt, "update")
    call(*apt, "install", "--yes", "--no-install-recommends", *APT, *([] if shutil.which("npm") else ["npm"]))
    CACHE.mkdir(parents=True, exist_ok=True)
    call("npm", "install", "--prefix", CACHE, "--no-package-lock", "--no-audit", "--no-fund", *NPM)
    # Each release of bpy is built for one version of Python, and some versions have none. 3.11 has one.
    call(sys.executable, "-m", "venv", VENV)
    call(PYTHON, "-m", "pip", "install", *PYPI)


if __name__ == "__main__":
    main()
