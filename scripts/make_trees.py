"""Writes the figure and the cameras in assets/samples, each with a trouble for Frames to find."""

import json
from pathlib import Path

import numpy as np

from gimbalscope import Rotation

FOLDER = Path(__file__).parent.parent / "assets" / "samples"
FRAMES, STEP = 121, 1 / 30


def limb(side: str, names: tuple[str, ...], offsets: list[tuple[float, float, float]]) -> dict:
    """A chain of joints, with one more offset for its end. The right one is the mirror of the left."""
    placed = [(x if side == "left" else -x, y, z) for x, y, z in offsets]
    joint: dict = {"offset": placed[-1]}
    for name, offset in zip(names[::-1], placed[-2::-1]):
        joint = {"name": f"{side}_{name}", "offset": offset, "children": [joint]}
    return joint


def skeleton() -> dict:
    sides = ("left", "right")
    arm = [(19, 16, 0), (2, -29, 0), (0, -26, 0), (0, -15, 0)]
    leg = [(10, -6, 0), (0, -43, 0), (0, -42, 0), (0, -6, 17)]
    head = {"name": "head", "offset": (0, 9, 1), "children": [{"offset": (0, 21, 0)}]}
    neck = {"name": "neck", "offset": (0, 21, 0), "children": [head]}
    arms = [limb(side, ("shoulder", "elbow", "wrist"), arm) for side in sides]
    chest = {"name": "chest", "offset": (0, 20, 0), "children": [neck, *arms]}
    spine = {"name": "spine", "offset": (0, 12, 0), "children": [chest]}
    return {
        "name": "hips",
        "offset": (0, 0, 0),
        "children": [spine, *(limb(side, ("hip", "knee", "ankle"), leg) for side in sides)],
    }


def declared(joint: dict, names: list[str], depth: int = 0) -> list[str]:
    inside = ["OFFSET {} {} {}".format(*joint["offset"])]
    if "name" not in joint:
        return ["End Site", "{", f"  {inside[0]}", "}"]
    names.append(joint["name"])
    inside.append(f"CHANNELS {'3' if depth else '6 Xposition Yposition Zposition'} Zrotation Xrotation Yrotation")
    for child in joint["children"]:
        inside += declared(child, names, depth + 1)
    return [f"{'JOINT' if depth else 'ROOT'} {joint['name']}", "{", *(f"  {line}" for line in inside), "}"]


def write_figure() -> None:
    """It marches, and swings one arm up over its head: through the lock of its channels, Z, X and Y."""
    names: list[str] = []
    hierarchy = declared(skeleton(), names)
    phase = np.linspace(0, 2 * np.pi, FRAMES)
    stride, still = np.sin(2 * phase), np.zeros(FRAMES)
    left, right = np.maximum(stride, 0) ** 2, np.maximum(-stride, 0) ** 2
    turns = {  # about X, then about the Z that results
        "right_shoulder": (-80 + 85 * np.cos(phase), still - 3),
        "right_elbow": (-14 - 8 * np.cos(phase), still),
        "left_shoulder": (22 * stride, still + 8),
        "left_elbow": (-35 + 15 * stride, still),
        "left_hip": (-55 * left, still),
        "left_knee": (4 + 75 * left, still),
        "right_hip": (-55 * right, still),
        "right_knee": (4 + 75 * right, still),
        "spine": (still, 2 * stride),
    }
    columns = [np.column_stack([-2 * stride, still + 97, still])]
    for name in names:
        turned = Rotation.from_euler("XZY", np.column_stack([*turns.get(name, (still, still)), still]), degrees=True)
        columns.append(turned.as_euler("ZXY", degrees=True))
    rows = [" ".join(f"{value:zg}" for value in row) for row in np.hstack(columns).round(2)]
    lines = ["HIERARCHY", *hierarchy, "MOTION", f"Frames: {FRAMES}", f"Frame Time: {STEP:.7f}", *rows, ""]
    (FOLDER / "figure.bvh").write_text("\n".join(lines), newline="\n")


def write_cameras() -> None:
    """They circle one point, but have OpenCV's axes in a file that is meant to have OpenGL's."""
    frames = []
    for number in range(24):
        turn = Rotation.from_euler("ZX", [30 * number + 15 * (number >= 12), -105 - 25 * (number >= 12)], degrees=True)
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = turn.as_matrix(), turn.apply([0, 0, -4]) + np.array([0.6, 0.4, 0.5])
        frames.append(
            json.dumps({"file_path": f"view_{number:02}", "transform_matrix": (pose.round(6) + 0.0).tolist()})
        )
    listed = ",\n    ".join(frames)
    text = f'{{\n  "w": 1200,\n  "h": 800,\n  "fl_x": 1100,\n  "frames": [\n    {listed}\n  ]\n}}\n'
    (FOLDER / "cameras.json").write_text(text, newline="\n")


if __name__ == "__main__":
    write_figure()
    write_cameras()
