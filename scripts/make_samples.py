"""Writes the synthetic logs in assets/samples, with the faults that the Logs workspace is there to find."""

from pathlib import Path

import numpy as np

from gimbalscope import Rotation

FOLDER = Path(__file__).parent.parent / "assets" / "samples"
KEYS = {
    0: (0, 0, 0),
    2: (0, -5, 0),
    4: (10, 25, -35),
    6: (5, 84, -20),
    8: (-15, 150, 25),
    10: (0, 200, 0),
    12: (-20, 260, 100),
}
KEYS |= {14: (-10, 310, 230), 16: (0, 360, 360)}


def write(name: str, title: str, header: str, rows: np.ndarray, formats: str) -> None:
    with (FOLDER / f"{name}.csv").open("w", newline="\n") as stream:
        np.savetxt(stream, rows, formats, header=f"# Synthetic: {title}\n{header}", comments="")


def write_routes() -> None:
    """A banked figure of eight, and the same as one camera would estimate it: from its own start, at another scale."""
    times, rng = np.arange(0, 12.01, 0.05), np.random.default_rng(2)
    phase = times * 2 * np.pi / 12
    places = np.column_stack([20 * np.sin(phase), 8 + 4 * np.cos(phase), 12 * np.sin(2 * phase)])
    ahead = np.gradient(places, axis=0)
    yaw, pitch = np.arctan2(ahead[:, 0], ahead[:, 2]), -np.arctan2(ahead[:, 1], np.hypot(ahead[:, 0], ahead[:, 2]))
    turns = Rotation.from_euler("YXZ", np.column_stack([yaw, pitch, -0.6 * np.sin(phase)]))
    seen = turns[0].inv() * turns * Rotation.from_rotvec(rng.normal(0, 0.15, (len(times), 3)), degrees=True)
    estimated = (turns[0].inv().apply(places - places[0]) + rng.normal(0, 0.04, places.shape)) * 0.6
    for name, title, positions, rotations in (
        ("route", "a flight in a figure of eight", places, turns),
        ("route-estimate", "the same flight from its own start, at another scale", estimated, seen),
    ):
        quats = rotations.as_quat_xyzw()
        quats[1:] *= np.cumprod(np.sign((quats[1:] * quats[:-1]).sum(axis=1)))[:, None]
        rows = np.column_stack([times, positions, quats])
        write(name, title, "time_s,px,py,pz,qx,qy,qz,qw", rows, "%.2f" + ",%.3f" * 3 + ",%.5f" * 4)


def main() -> None:
    write_routes()
    keys = Rotation.from_euler("XYZ", list(KEYS.values()), degrees=True)
    times = np.arange(0, 16.01, 0.025)
    times = times[(times < 10.6) | (times > 11.1)]
    quats = keys.spline(list(KEYS), times).as_quat_xyzw()
    quats *= np.sign(quats[:, 3:])  # as a filter that keeps w positive does
    quats[(times > 13.2) & (times < 13.8)] *= 1.02
    quats[100] = Rotation.from_euler("XYZ", [30, 10, -20], degrees=True).as_quat_xyzw()
    title = "a flight with sign flips, a glitch, a gap and norm drift"
    write("aerobatics", title, "time_s,qx,qy,qz,qw", np.column_stack([times, quats]), "%.3f" + ",%.5f" * 4)

    times = np.arange(0.01, 16, 0.04)
    noise = Rotation.from_rotvec(np.random.default_rng(1).normal(0, 0.2, (len(times), 3)), degrees=True)
    sensed = keys.spline(list(KEYS), times) * Rotation.from_euler("xyz", [8, -15, 25], degrees=True) * noise
    rows = np.column_stack([times * 1000, sensed.as_euler("xyz", degrees=True)])
    title = "the same flight from a noisy sensor that is mounted askew"
    write("aerobatics-imu", title, "time (ms),roll (deg),pitch (deg),yaw (deg)", rows, "%.0f" + ",%.2f" * 3)


if __name__ == "__main__":
    main()
