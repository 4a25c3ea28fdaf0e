"""Draws a `Drawing` with moderngl."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import moderngl
import numpy as np

from gimbalscope.maths.arrays import Array
from gimbalscope.maths.matrix import determinant, gl_bytes
from gimbalscope.render.drawing import Drawing, Shadow, Solid, Wire
from gimbalscope.render.lens import Lens
from gimbalscope.render.theme import Theme
from gimbalscope.render.uploads import JOINTS_UNIT, QuadStream, Uploaded, Uploads

_POINT_SIZE, _OUTLINE_WIDTH = 2.0, 1.15  # pixels
_MOST_OUTLINED = 12_000  # triangles in a picture; a denser one has its rim light
_TO_THE_FRONT = np.array(
    [(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 0.1, -0.9), (0, 0, 0, 1)]
)  # the nearest tenth of the depths
_NO_RELIEF = gl_bytes(np.zeros((3, 3)))


class Pass(NamedTuple):
    """One drawing of one pane."""

    lens: Lens
    target: moderngl.Framebuffer
    theme: Theme
    pixel_scale: float = 1.0
    is_rough: bool = False
    """Heavy models are replaced by their stand-ins."""

    @property
    def half_viewport(self) -> tuple[float, float]:
        return self.target.viewport[2] / 2, self.target.viewport[3] / 2


class Renderer:
    def __init__(self, gl: moderngl.Context) -> None:
        self.gl, self.uploads = gl, Uploads(gl)
        self.received: tuple[float, ...] = ()
        """The sixteen floats of the watched solid's `u_model`, as the GPU has them."""
        line, tube = self.uploads.program("line"), self.uploads.program("tube")
        self._lines = QuadStream(gl, line, "3f 3f 4f 1f", "in_start", "in_end", "in_colour", "in_width")
        self._tubes = QuadStream(gl, tube, "3f 3f 3f 1f 1f", "in_start", "in_end", "in_colour", "in_radius", "in_kind")

    def draw(self, drawing: Drawing, this: Pass) -> None:
        """Into the current viewport of the target, which is bound and cleared."""
        self.gl.depth_func = "<="
        self._blend()
        if drawing.shadow:
            self._draw_shadow(drawing.shadow, this)
        solids = [
            each._replace(model=each.model.rough) if this.is_rough and each.model.rough else each
            for each in drawing.solids
        ]
        parts = [(solid, part) for solid in solids for part in self.uploads.of(solid.model)]
        view_projection, view_rotation = this.lens.view_projection, this.lens.view[:3, :3]
        for program in {part.vertex_array.program for _, part in parts}:
            program["u_view_projection"].write(gl_bytes(view_projection))
            program["u_view_rotation"].write(gl_bytes(view_rotation / math.hypot(*this.lens.backward)))
            program["u_contour"].value = this.theme.contour
        handedness = this.lens.handedness
        for solid, part in parts:
            if solid.alpha == 1 and not part.finish.blends:
                self._draw_part(solid, part, handedness)
        for wire, place in drawing.wires:
            self._draw_wire(wire, place, this)
        self._draw_outlines([solid for solid in solids if solid.alpha == 1], this)
        if drawing.tubes:
            self._draw_tubes(np.concatenate(drawing.tubes), this)
        if drawing.segments:
            self._draw_lines(np.concatenate(drawing.segments), this)
        if glass := [(solid, part) for solid, part in parts if solid.alpha == 1 and part.finish.blends]:
            self._draw_glass(glass, this)
        for solid in solids:
            if solid.alpha < 1:
                self._draw_ghost(solid, this)
        if drawing.in_front:
            nearer = this.lens._replace(view_projection=_TO_THE_FRONT @ this.lens.view_projection)
            self.draw(drawing.in_front, this._replace(lens=nearer))

    def _blend(self) -> None:
        rest = moderngl.ONE_MINUS_SRC_ALPHA
        self.gl.blend_func = moderngl.SRC_ALPHA, rest, moderngl.ONE, rest  # type: ignore[assignment]

    @cached_property
    def _shadow_square(self) -> Any:
        return self.gl.vertex_array(self.uploads.program("shadow"), [])

    def _draw_shadow(self, shadow: Shadow, this: Pass) -> None:
        """First of all, so that it needs no depth."""
        levels = (shadow.darkness * (255 * this.theme.shadow_depth)).astype(np.uint8)
        texture = self.gl.texture(levels.shape[::-1], 1, levels)
        texture.repeat_x = texture.repeat_y = False
        texture.use()
        self._shadow_square.program["u_transform"].write(gl_bytes(this.lens.view_projection @ shadow.place))
        self._shadow_square.program["u_colour"].value = this.theme.shadow
        self.gl.enable_only(moderngl.BLEND)
        self._shadow_square.render(moderngl.TRIANGLE_STRIP, vertices=4)

    def _draw_wire(self, wire: Wire, place: Array, this: Pass) -> None:
        vertex_array = self.uploads.of_wire(wire)
        vertex_array.program["u_transform"].write(gl_bytes(this.lens.view_projection @ place))
        vertex_array.program["u_point_size"].value = _POINT_SIZE * this.pixel_scale
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.PROGRAM_POINT_SIZE)
        vertex_array.render()

    def _draw_glass(self, parts: list[tuple[Solid, Uploaded]], this: Pass) -> None:
        """The furthest first. What is nearly opaque hides what is behind it, whatever the order within a mesh."""
        parts.sort(key=lambda each: float(each[0].matrix[:3, 3] @ this.lens.backward))
        for solid, part in parts:
            self._draw_part(solid, part._replace(finish=part.finish._replace(cutoff=0.99)), this.lens.handedness)
        this.target.depth_mask, self.gl.depth_func = False, "<"
        for solid, part in parts:
            self._draw_part(solid, part, this.lens.handedness)
        this.target.depth_mask, self.gl.depth_func = True, "<="

    def _draw_ghost(self, solid: Solid, this: Pass) -> None:
        """Depth first, so that only the nearest surface is blended; offset, so that it can lie on a twin."""
        self.gl.polygon_offset = -1.0, -16.0
        self.gl.blend_func = moderngl.ZERO, moderngl.ONE
        for _ in range(2):
            for part in self.uploads.of(solid.model):
                self._draw_part(solid, part, this.lens.handedness)
            self._blend()
        self.gl.polygon_offset = 0.0, 0.0
        self._draw_outlines([solid], this)

    def _draw_part(self, solid: Solid, part: Uploaded, handedness: float) -> None:
        gl, program, finish = self.gl, part.vertex_array.program, part.finish
        self._set_uniforms(solid, program)
        if part.texture:
            part.texture.use()
            program["u_mirrored"].value = tuple(wrap == "mirror" for wrap in finish.wrap)
        if finish.blends or finish.cutoff > 0:
            program["u_cutoff"].value, program["u_blends"].value = finish.cutoff, finish.blends
        features = moderngl.DEPTH_TEST
        is_projective = any(solid.matrix[3, :3].tolist())  # which may turn faces over
        if (solid.model.closed or finish.is_one_sided) and not is_projective:
            linear = solid.matrix[:3, :3] if solid.relief is None else solid.matrix[:3, :3] + solid.relief
            mount = solid.mount if solid.joints is None else solid.joints[0]
            gl.front_face = "ccw" if determinant(linear @ mount[:3, :3]) * handedness >= 0 else "cw"
            features |= moderngl.CULL_FACE
        if solid.alpha < 1 or finish.blends:
            features |= moderngl.BLEND
        gl.enable_only(features)
        part.vertex_array.render()

    def _set_uniforms(self, solid: Solid, program: Any) -> None:
        program["u_model"].write(gl_bytes(solid.matrix))
        if solid.joints is None:
            program["u_mount"].write(gl_bytes(solid.mount))
        else:
            self._bind_joints(solid.joints)
        program["u_relief"].write(_NO_RELIEF if solid.relief is None else gl_bytes(solid.relief))
        program["u_naive_normals"].value = solid.naive_normals
        program["u_tint"].value = (*solid.tint, solid.alpha)
        program["u_wash"].value = solid.wash
        if solid.watched:
            self.received = tuple(np.frombuffer(program["u_model"].read(), np.float32).tolist())

    def _bind_joints(self, joints: Array) -> None:
        self.gl.texture((4, len(joints)), 4, gl_bytes(joints), dtype="f4").use(JOINTS_UNIT)

    def _draw_outlines(self, solids: list[Solid], this: Pass) -> None:
        if sum(solid.model.triangles for solid in solids) > _MOST_OUTLINED:
            return
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        this.target.depth_mask = False
        for solid in solids:
            if solid.joints is not None:
                self._bind_joints(solid.joints)
            for vertex_array in self.uploads.outlines(solid.model):
                program = vertex_array.program
                program["u_transform"].write(gl_bytes(this.lens.view_projection @ solid.matrix @ solid.mount))
                program["u_half_viewport"].value = this.half_viewport
                program["u_width"].value = _OUTLINE_WIDTH * this.pixel_scale
                program["u_contour"].value = this.theme.contour
                program["u_tint"].value, program["u_wash"].value = solid.tint, solid.wash
                vertex_array.render()
        this.target.depth_mask = True

    def _draw_tubes(self, rows: Array, this: Pass) -> None:
        """The furthest first, since their soft edges write depth too. Each lies at the depth of its near side."""
        lens, program = this.lens, self._tubes.program
        rows = rows[np.argsort((rows[:, 0:3] + rows[:, 3:6]) @ lens.backward + 2 * rows[:, 9])]
        rows[:, :6] += rows[:, 9:10] * (2 * lens.backward.tolist())
        program["u_view_projection"].write(gl_bytes(lens.view_projection))
        program["u_half_viewport"].value = this.half_viewport
        program["u_focal_length"].value = math.hypot(*lens.view_projection[1, :3]) * this.half_viewport[1]
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        self._tubes.draw(rows)

    def _draw_lines(self, segments: Array, this: Pass) -> None:
        program = self._lines.program
        program["u_view_projection"].write(gl_bytes(this.lens.view_projection))
        program["u_half_viewport"].value, program["u_pixel_scale"].value = this.half_viewport, this.pixel_scale
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        this.target.depth_mask = False  # or the soft edge of one line would cut into the next
        self._lines.draw(segments)
        this.target.depth_mask = True
