"""Undo and redo over immutable scenes."""

from collections import deque

from gimbalscope.scene.scene import Scene

DEPTH = 500


class History:
    """Edits run together into one step until `settle`, so that a whole drag is undone at once."""

    def __init__(self, scene: Scene) -> None:
        self.present = scene
        self.position = 0
        """How many steps lie behind the present."""
        self._before_gesture: Scene | None = None
        self._past: deque[Scene] = deque(maxlen=DEPTH)
        self._future: list[Scene] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._past) or self._before_gesture is not None

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def edit(self, scene: Scene) -> None:
        if self._before_gesture is None:
            self._before_gesture = self.present
        self.present = scene

    def adjust(self, scene: Scene) -> None:
        """A change that is no undo step: looking around, or moving through time."""
        self.present = scene

    def settle(self) -> None:
        if self._before_gesture is not None and self._before_gesture != self.present:
            self._past.append(self._before_gesture)
            self._future.clear()
            self.position += 1
        self._before_gesture = None

    def undo(self) -> None:
        self.settle()
        if self._past:
            self._future.append(self.present)
            self._travel(self._past.pop(), -1)

    def redo(self) -> None:
        self.settle()
        if self._future:
            self._past.append(self.present)
            self._travel(self._future.pop(), 1)

    def _travel(self, scene: Scene, steps: int) -> None:
        self.position += steps
        # The viewer stays where they are, unless that would lose sight of a model that has moved.
        moved = (scene.workspace, scene.rotate.transform) != (self.present.workspace, self.present.rotate.transform)
        self.present = scene if moved else scene.with_view(camera=self.present.view.camera)
