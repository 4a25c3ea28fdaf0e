"""Everything that is shown, as one immutable value. Files, lessons and the command line all describe this."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np

from gimbalscope.maths import frames
from gimbalscope.maths.arrays import Array, Vec3, length, vec3
from gimbalscope.scene.compare import CompareState
from gimbalscope.scene.convention import Convention
from gimbalscope.scene.fields import Count, NonZero, OneOf
from gimbalscope.scene.interpolate import InterpolateState
from gimbalscope.scene.learn import LearnState
from gimbalscope.scene.logs import LogsState
from gimbalscope.scene.matrices import MatricesState
from gimbalscope.scene.pose import Pose
from gimbalscope.scene.quaternions import QuaternionsState
from gimbalscope.scene.rotate import RotateState
from gimbalscope.scene.view import DEFAULT_LAYERS, REACH, USUAL_REACH, Camera, Layers, View

WORKSPACES = ("rotate", "interpolate", "compare", "logs", "matrices", "quaternions", "learn")
Keep: TypeAlias = Literal["orientation", "matrix", "numbers"]


# From the usual corner, the first keys' aeroplane would be seen edge-on.
_FIRST_CAMERAS = {"interpolate": Camera(math.radians(62), math.radians(16))}


@dataclass(frozen=True)
class ParkedView:
    """How a workspace was left, so that an example in one never takes the rings out of another."""

    workspace: Annotated[str, OneOf(WORKSPACES)]
    camera: Camera = Camera()
    layers: Layers = DEFAULT_LAYERS


@dataclass(frozen=True)
class Scene:
    workspace: Annotated[str, OneOf(WORKSPACES)] = "rotate"
    caption: Annotated[str, Count(0, 1000)] = ""
    caption_axis: Annotated[Vec3, NonZero] | None = None
    """A direction of turn that the caption speaks of, drawn for as long as that shows."""
    convention: Convention = Convention()
    view: View = View()
    parked_views: Annotated[tuple[ParkedView, ...], Count(0, len(WORKSPACES))] = ()
    rotate: RotateState = RotateState()
    interpolate: InterpolateState = InterpolateState()
    compare: CompareState = CompareState()
    logs: LogsState = LogsState()
    matrices: MatricesState = MatricesState()
    quaternions: QuaternionsState = QuaternionsState()
    learn: LearnState = LearnState()

    def with_view(self, **changes: Any) -> "Scene":
        return replace(self, view=replace(self.view, **changes))

    def with_rotate(self, **changes: Any) -> "Scene":
        return replace(self, rotate=replace(self.rotate, **changes))

    def with_interpolate(self, **changes: Any) -> "Scene":
        return replace(self, interpolate=replace(self.interpolate, **changes))

    def with_compare(self, **changes: Any) -> "Scene":
        return replace(self, compare=replace(self.compare, **changes))

    def with_logs(self, **changes: Any) -> "Scene":
        return replace(self, logs=replace(self.logs, **changes))

    def with_matrices(self, **changes: Any) -> "Scene":
        return replace(self, matrices=replace(self.matrices, **changes))

    def switched_to(self, workspace: str) -> "Scene":
        if workspace == self.workspace:
            return self
        parked = {each.workspace: each for each in self.parked_views}
        parked[self.workspace] = ParkedView(self.workspace, self.view.camera, self.view.layers)
        found = parked.pop(workspace, None)
        view = found or ParkedView(workspace, _FIRST_CAMERAS.get(workspace, Camera()))
        scene = replace(self, workspace=workspace, parked_views=tuple(parked.values()))
        scene = scene.with_view(camera=view.camera, layers=view.layers)
        return (scene if found else scene.framed()).captioned()

    def adopting(self, other: "Scene") -> "Scene":
        """With the other's current workspace, view and convention, and this one's work in the other workspaces."""
        scene = self.switched_to(other.workspace).with_convention(other.convention, "orientation")
        return replace(scene, view=other.view, **{other.workspace: getattr(other, other.workspace)}).captioned(
            other.caption
        )

    def with_convention(self, new: Convention, keep: Keep = "matrix") -> "Scene":
        """Change the order or the preset. Only a change of axes tells `orientation` from `matrix`."""
        old = self.convention
        source, target = (frames.Frame("", each.axes, each.axes) for each in (old, new))

        def carried(pose: Pose) -> Pose:
            if keep == "numbers" and (old.order, old.preset) != (new.order, new.preset):
                shown = (angle * old.sign(slot) * new.sign(slot) for slot, angle in enumerate(pose.euler))
                return Pose(new.order).with_euler(vec3(shown))
            if keep == "orientation" and source != target:
                return Pose(new.order).with_quat(frames.convert_quats(pose.quat, source, target))
            return pose.in_order(new.order)

        axes = frames.relabelling(old.axes, new.axes) if keep == "orientation" else np.eye(3)
        rotate = replace(self.rotate, pose=carried(self.rotate.pose), transform=self.rotate.transform.relabelled(axes))
        keys = [
            replace(key, pose=carried(key.pose), position=vec3(axes @ key.position)) for key in self.interpolate.keys
        ]
        camera = replace(self.view.camera, target=vec3(axes @ self.view.camera.target))
        return replace(self, convention=new, rotate=rotate).with_interpolate(keys=tuple(keys)).with_view(camera=camera)

    def captioned(self, caption: str = "") -> "Scene":
        return replace(self, caption=caption, caption_axis=None)

    @property
    def substance(self) -> "Scene":
        """Without where the user is and looks, none of which is work that could be lost."""
        view = replace(self.view, camera=Camera(), layers=DEFAULT_LAYERS, unfolded=frozenset(), plot="all")
        still = replace(self, workspace="rotate", view=view, parked_views=()).captioned()
        return still.with_interpolate(time=0.0).with_logs(time=0.0)

    def with_matrix(self, full: Array) -> "Scene":
        return replace(self, rotate=self.rotate.with_matrix(full))

    def reset(self) -> "Scene":
        """With the current workspace as it is in a new scene."""
        blank = Scene().with_convention(self.convention)
        return replace(self, **{self.workspace: getattr(blank, self.workspace)}).framed()

    def framed(self) -> "Scene":
        """With the camera set to take in the origin and the whole model, wherever its transform has put it."""
        if self.workspace == "interpolate":
            return self._taking_in(np.array([key.position for key in self.interpolate.keys]), USUAL_REACH)
        if self.workspace == "matrices":
            return self._taking_in(self.matrices.landmarks, 0.75, least=1.7)
        full = self.rotate.model_matrix if self.workspace in ("rotate", "learn") else np.eye(4)
        size = max(USUAL_REACH, 1.15 * float(np.linalg.norm(full[:3, :3], 2)))
        # From far away both would be specks, so then the origin is given up.
        near = length(full[:3, 3]) < 5 * size
        return self._taking_in(np.array([full[:3, 3], full[:3, 3] * (not near)]), size)

    def _taking_in(self, points: Array, margin: float, least: float = 0.0) -> "Scene":
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        reach = REACH.clamp(max(margin + float(length(points - middle).max()), least))
        target = vec3(np.clip(middle, -REACH.high, REACH.high))
        return self.with_view(camera=replace(self.view.camera, reach=reach, target=target))


def opening_scene() -> Scene:
    """A pose with all three rings apart, which says more at a glance than the identity does."""
    return Scene(rotate=RotateState(Pose.from_degrees(10, 20, -15)))
