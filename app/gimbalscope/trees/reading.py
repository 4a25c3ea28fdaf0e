"""Any tree of frames, by the reader that its name or its first bytes call for."""

from collections import Counter
from importlib import import_module

import numpy as np

from gimbalscope.errors import InputError, printable
from gimbalscope.maths import hierarchy, rigid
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
        _require_bounded_scales(tree)
        uses = Counter(shape.model for shape in tree.shapes)
        give_rough_versions(list(uses), list(uses.values()))
    tree.notes = list(dict.fromkeys(map(printable, tree.notes)))
    return tree


def _require_bounded_scales(tree: Tree) -> None:
    """Each may be within the limit while their product down a chain is not."""
    largest = np.abs(tree.rest[:, :3, :3]).max(axis=(1, 2))
    for curves in (each for clip in tree.clips for each in clip.curves if each.part == "scale"):
        reach = np.abs(curves.values).max(axis=(0, 2))
        if curves.slopes:
            reach += np.abs(curves.slopes).max(axis=(0, 1, 3)) * np.diff(curves.times).max(initial=0)
        largest[curves.targets] = np.maximum(largest[curves.targets], reach)
    with np.errstate(over="ignore"):
        products = hierarchy.chained(largest[:, None, None], tree.parents, tree.levels)
    rigid.bounded(np.nan_to_num(products), "the product of its animated scales")
