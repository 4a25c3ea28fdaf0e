"""Logs that are not text: numpy arrays, PX4 ULog, and ROS bags."""

import contextlib
import io
from array import array
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gimbalscope.analysis.track import Log
from gimbalscope.errors import InputError, missing_extra, shorten
from gimbalscope.formats.files import Progress
from gimbalscope.formats.logs.plan import Plan, Rows
from gimbalscope.formats.logs.samples import MOST_ROWS, Raw, make_log
from gimbalscope.formats.logs.table import MOST_COLUMNS, Table, sample_size
from gimbalscope.scene.logs import LogSource

_ROS_PATHS = {
    "Imu": "orientation",
    "Quaternion": "",
    "QuaternionStamped": "quaternion",
    "Pose": "orientation",
    "PoseStamped": "pose.orientation",
    "PoseWithCovariance": "pose.orientation",
    "PoseWithCovarianceStamped": "pose.pose.orientation",
    "Odometry": "pose.pose.orientation",
    "TransformStamped": "transform.rotation",
}
_TF = ("TFMessage", "tfMessage")


@contextlib.contextmanager
def _as_damage(what: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, PermissionError):
        raise
    except Exception as fault:  # these libraries let out whatever their parsers trip over
        raise InputError(f"this {what} is damaged or cut off ({shorten(fault, 100) or type(fault).__name__})") from None


def read_npy(path: Path, source: LogSource, _: Progress) -> Log:
    with path.open("rb") as stream:
        if b"'|O'" in stream.read(4096).partition(b"\n")[0]:
            raise InputError("it holds pickled Python objects, which are never loaded; save an array of numbers")
    with _as_damage(".npy file"):
        data = np.load(path, mmap_mode="r", allow_pickle=False)
        shape, fields = data.shape, data.dtype.names or ()
    if not shape or not 0 < shape[0] <= MOST_ROWS or not data.size:
        raise InputError(f"its shape is {shape}; a log needs from 1 to {MOST_ROWS:,} rows")
    parts = {name: data[name].reshape(len(data), -1) for name in fields} or {
        "": data.reshape(len(data) if data.ndim > 1 else 1, -1)
    }
    parts = {name: part for name, part in parts.items() if part.dtype.kind in "fiu"}
    if not 3 <= sum(part.shape[1] for part in parts.values()) <= MOST_COLUMNS:
        raise InputError(
            f"it has shape {shape} and type {shorten(data.dtype)}; a log needs 3 to {MOST_COLUMNS:,} real numbers a row"
        )
    names = [
        name and (f"{name}[{n}]" if part.shape[1] > 1 else name)
        for name, part in parts.items()
        for n in range(part.shape[1])
    ]
    with np.errstate(all="ignore"):
        values = np.hstack(list(parts.values()), dtype=float, casting="unsafe")
    sample = [list(map(repr, row)) for row in values[: sample_size(len(names))].tolist()]
    plan = Plan(Table(names, sample, str.split), source)
    rows = Rows(values[:, plan.columns], np.arange(1, len(values) + 1))
    return plan.log(rows, [f"Read as a numpy array of shape {shape}."], path.stem)


def read_ulog(path: Path, _: LogSource, progress: Progress) -> Log:
    try:
        from pyulog import ULog
    except ImportError:
        raise missing_extra("PX4 ULog", "logs", "pyulog rosbags") from None
    with _as_damage("ULog"), _Watched(path, progress) as stream, contextlib.redirect_stdout(io.StringIO()):
        log = ULog(io.BufferedReader(stream, 1 << 20))
    raws = []
    for topic in sorted(log.data_list, key=lambda each: each.name != "vehicle_attitude"):
        name = topic.name + f" {topic.multi_id}" * bool(topic.multi_id)
        for field in ("q", "q_d"):
            if all(f"{field}[{n}]" in topic.data for n in range(4)) and "timestamp" in topic.data:
                with np.errstate(all="ignore"):
                    values = np.array([topic.data[f"{field}[{n}]"] for n in range(4)], dtype=float).T
                raws.append(Raw(name, "wxyz", values, f"{name}.{field}", topic.data["timestamp"] * 1e-6))
                break
    if not raws:
        raise InputError("none of its topics has a quaternion, as vehicle_attitude does")
    notes = [
        "Read as PX4 ULog: body forward-right-down, world north-east-down.",
        "Parts of it are damaged." * log.file_corruption,
    ]
    return make_log(raws, notes, preset="aerospace")


class _Watched(io.FileIO):
    """pyulog reports no progress, but the file that it reads can."""

    def __init__(self, path: Path, progress: Progress) -> None:
        super().__init__(path)
        self._size, self._progress = path.stat().st_size, progress

    def readinto(self, buffer: Any) -> int | None:
        self._progress(0.9 * min(self.tell() / self._size, 1.0))
        return super().readinto(buffer)


def read_bag(path: Path, _: LogSource, progress: Progress) -> Log:
    try:
        from rosbags.highlevel import AnyReader
        from rosbags.typesys import Stores, get_typestore
    except ImportError:
        raise missing_extra("A ROS bag", "logs", "pyulog rosbags") from None
    rows: defaultdict[str, array[float]] = defaultdict(lambda: array("d"))
    with (
        _as_damage("bag"),
        AnyReader(
            [path.parent if path.name == "metadata.yaml" else path], default_typestore=get_typestore(Stores.LATEST)
        ) as bag,
    ):
        wanted = [each for each in bag.connections if each.msgtype.rpartition("/")[2] in (*_ROS_PATHS, *_TF)]
        if not wanted:
            found = ", ".join(sorted({each.msgtype for each in bag.connections})[:6]) or "nothing"
            raise InputError(f"it has no Imu, Pose, Odometry or TF messages; it has {shorten(found, 200)}")
        total = max(sum(each.msgcount for each in wanted), 1)
        for done, (connection, received, data) in enumerate(bag.messages(wanted)):
            if not done % 500:
                progress(0.9 * min(done / total, 1.0))
            message: Any = bag.deserialize(data, connection.msgtype)
            if (kind := connection.msgtype.rpartition("/")[2]) not in _TF:
                rows[connection.topic].extend(_ros_row(message, kind, received))
                continue
            for each in message.transforms:
                rows[f"{each.header.frame_id} → {each.child_frame_id}"].extend(
                    _ros_row(each, "TransformStamped", received)
                )
    tables = {name: np.frombuffer(numbers).reshape(-1, 8) for name, numbers in rows.items()}
    raws = [
        Raw(name, "xyzw", table[:, 4:], name, table[:, 0], positions=table[:, 1:4]) for name, table in tables.items()
    ]
    return make_log(raws, ["Read as a ROS bag. Time: each header's stamp, or the time of receipt where there is none."])


def _ros_row(message: Any, kind: str, received_ns: int) -> tuple[float, ...]:
    stamp = getattr(getattr(message, "header", None), "stamp", None)
    owner = quat = message
    for name in filter(None, _ROS_PATHS[kind].split(".")):
        owner, quat = quat, getattr(quat, name)
    place = getattr(owner, "position", None) or getattr(owner, "translation", None)
    time = (stamp and stamp.sec + stamp.nanosec * 1e-9) or received_ns * 1e-9
    return time, *((place.x, place.y, place.z) if place else (0, 0, 0)), quat.x, quat.y, quat.z, quat.w
