"""Any tree of frames, by the reader that its name or its first bytes call for."""

from collections import Counter
from importlib import import_module

import numpy as np

from gimbalscope.errors import InputError, printable
from gimbalscope.models.surveying import give_rough_versions
from gimbalscope.recordings.source import LIVE
from gimbalscope.storage import files
from gimbalscope.trees.source import TreeSource, format_of
from gimbalscope.trees.tree import Tree


def read_tree(source: TreeSource, progress: files.Progress = files.no_progress) -> Tree:
    if source.path == LIVE:
        raise InputError("this scene shows a live stream, and a stream's samples are not kept")
    path = source.file
    with files.reading(path), np.errstate(all="ignore"):
        module = format_of(path)
        if module is None:
            files.require_size(path, 1 << 60, "tree")
            raise InputError("it is none of glTF, BVH, URDF, a ROS bag, a COLMAP model and NeRF's transforms")
        tree: Tree = import_module(f"gimbalscope.trees.formats.{module}").read(path, progress)
        uses = Counter(shape.model for shape in tree.shapes)
        give_rough_versions(list(uses), list(uses.values()))
    tree.notes = list(dict.fromkeys(map(printable, tree.notes)))
    return tree
