import subprocess
import sys

import numpy as np
import pytest

from tests.support import apart, euler_deg


def test_convert_gives_every_form_in_json(cli):
    found, wanted = (
        cli("convert", "--euler", -30, 60, "-1e-3", "--order", "zyx", "--translate", 1, 2, 3, "--json").json,
        euler_deg("zyx", -30, 60, -1e-3),
    )
    assert apart(found["quat_xyzw"], wanted) < 1e-14
    np.testing.assert_allclose(found["matrix"], wanted.as_matrix(), atol=1e-15)
    np.testing.assert_allclose(
        np.reshape(found["gl_column_major"], (4, 4))[:, :3], [*wanted.as_matrix().T, (1, 2, 3)], atol=1e-15
    )
    np.testing.assert_allclose(np.multiply(found["axis"], found["angle_deg"]), wanted.as_rotvec(degrees=True))
    assert (found["euler_order"], found["assumptions"]) == ("zyx", [])
    assert [*found["euler_deg"], found["lock_margin_deg"]] == pytest.approx([-30, 60, -1e-3, 30])


@pytest.mark.parametrize(
    ("arguments", "stdin"),
    [
        (["-0.6 0 0 0.8"], ""),
        (["-0.6", 0, 0, ".8"], ""),
        (["-"], "-0.6 0 0 0.8".encode("utf-16")),
        ([], "-0.6 0 0 0.8"),
    ],
)
def test_text_comes_from_arguments_or_standard_input(cli, arguments, stdin):
    done = cli("convert", *arguments, "--to", "wxyz", stdin=stdin)
    assert done.out == "0.8 -0.6 0 0\n" and "x, y, z, w" in done.err


def test_a_change_of_frame_is_explicit(cli):
    """A right turn in Unity is a negative yaw in ROS, and its forward is ROS's x."""
    done = cli("convert", "0 90 0", "--as", "unity", "--translate", 0, 0, 2, "--frame", "unity", "ros", "--to", "urdf")
    assert done.out == '<origin xyz="2 0 0" rpy="0 0 -1.570796326795"/>\n'


def test_diagnose_exits_with_0_1_or_2(cli):
    assert cli("diagnose", "--expected=-10 0 0", "--got=350 0 0").code == 0
    done = cli("diagnose", "--expected=0.1 0.2 0.3 0.927", "--got=0.927 0.1 0.2 0.3", "--json")
    assert done.code == 1 and done.json["explanations"][0]["kinds"] == ["quat-order"]
    assert cli("diagnose", "--expected=0 0 0", "--got=nan 0 0 1", "--json").json["angle_deg"] is None
    done = cli("diagnose", "--expected=0 0 0", "--got=1 2")
    assert done.code == 2 and "got: the text has 2 numbers" in done.err


@pytest.mark.parametrize("arguments", [["convert", "1 2 3"], ["diagnose", "--expected=1 2 3", "--got=3 2 1"]])
def test_text_commands_load_no_graphics(arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gimbalscope", *arguments], capture_output=True, text=True
    )
    assert done.stdout and not any(
        name in done.stderr for name in ("moderngl", "glfw", "imgui", "scipy", "trimesh", "PIL")
    )
