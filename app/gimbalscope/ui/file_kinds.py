"""The filters of the file dialogs. They go by the name alone, so "All files" is there for a log with an odd one."""

from pathlib import Path

from gimbalscope.models.names import FORMATS
from gimbalscope.storage.picture_names import SUFFIXES

ALL = "All files"
_LOGS = (
    ".csv .tsv .txt .log .dat .tum .json .jsonl .xlsx .npy .npz .gz .zip .bag .mcap .db3 .yaml .ulg .bin .tlog .srt"
    " .bvh .aem .g2o .sto .mot"
)
_KINDS = {
    "Logs": tuple(_LOGS.split()),
    "Trees of frames": (".gltf", ".glb", ".bvh", ".urdf", ".xacro", ".bag", ".mcap", ".db3", ".yaml", ".txt", ".json"),
    "Models": tuple(FORMATS),
    "Scenes and lessons": (".json", ".toml"),
}
TO_OPEN = {"All that can be opened": tuple(dict.fromkeys(sum(_KINDS.values(), ()))), **_KINDS, ALL: ()}


def to_save(suggestion: str) -> dict[str, tuple[str, ...]]:
    suffix = Path(suggestion).suffix
    return {"Pictures and films": SUFFIXES, ALL: ()} if suffix in SUFFIXES else {f"*{suffix}": (suffix,), ALL: ()}
