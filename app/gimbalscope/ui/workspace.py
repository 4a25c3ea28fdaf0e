"""What the frame of the window needs to know about a workspace."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from gimbalscope.render.shot import Shot
from gimbalscope.scene.scene import Scene
from gimbalscope.ui.editor import Editor
from gimbalscope.ui.handling import Handle
from gimbalscope.ui.widgets import Widgets


class Workspace(NamedTuple):
    controls: Callable[[Widgets, Editor], None]
    readout: Callable[[Widgets, Editor, Shot], None]
    handle: Callable[[Editor], Handle | None] = lambda _: None
    pick: Callable[[Editor, int], None] = lambda _editor, _target: None
    """One of the shot's targets was clicked."""
    banner: Callable[[Widgets, Editor], None] | None = None
    """Above the view, where a lesson's step would be."""
    strip: Callable[[Widgets, Editor], None] | None = None
    """The panel below the view."""
    strip_height: Callable[[Scene, float], float] = lambda _scene, _room: 0.0
    """Given the height that it shares with the view. Both are before scaling."""
    toggle_playing: Callable[[Editor], None] = lambda _: None
    paste: Callable[[Editor, str], None] | None = None
    """None reads the text as a rotation."""
    seek: Callable[[Scene, float], Scene] = lambda scene, _time: scene
    """With the cursor of its timeline put at this time by hand."""
    presented_readout: Callable[[Widgets, Editor, Shot], None] | None = None
    """In a presentation, if the usual readout has controls in it."""
    presents_strip: bool = False
    """The strip is part of what is taught, so a presentation keeps it."""
    shows_lesson: bool = True
    """The step of an open lesson appears above the view."""


@cache
def workspace(name: str) -> Workspace:
    """Imported on first use, so that the first frame does not wait for the others."""
    found: Workspace = import_module(f"gimbalscope.ui.panels.{name}").WORKSPACE
    return found
