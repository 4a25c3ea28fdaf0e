"""Draws a `Drawing` with moderngl."""

from typing import Any

import moderngl
import numpy as np

from gimbalscope.maths.arrays import Array
from gimbalscope.maths.matrix import determinant, gl_bytes
from gimbalscope.render.drawing import Drawing, Solid
from gimbalscope.render.lens import Lens
from gimbalscope.render.uploads import JOINTS_UNIT, Uploaded, Uploads

_POINT_SIZE = 2.0  # pixels
_NO_RELIEF = gl_bytes(np.zeros((3, 3)))


class Renderer:
    def __init__(self, gl: moderngl.Context) -> None:
        self.gl, self.uploads = gl, Uploads(gl)
        self.received: tuple[float, ...] = ()
        """The sixteen floats of the watched solid's `u_model`, as the GPU has them."""
        self._line = self.uploads.program("line")
        self._line_buffer = gl.buffer(reserve=1 << 16, dynamic=True)
        layout = (self._line_buffer, "3f 3f 4f 1f", "in_start", "in_end", "in_colour", "in_width")
        self._line_array = gl.vertex_array(self._line, [layout])

    def draw(self, drawing: Drawing, lens: Lens, target: moderngl.Framebuffer, pixel_scale: float) -> None:
        """Into the current viewport of `target`, which is bound and cleared."""
        self.gl.depth_func = "<="
        parts = [(solid, part) for solid in drawing.solids for part in self.uploads.of(solid.model)]
        for program in {part.program for _, part in parts}:
            program["u_view_projection"].write(gl_bytes(lens.view_projection))
            program["u_view_rotation"].write(gl_bytes(lens.view[:3, :3] / np.linalg.norm(lens.backward)))
        handedness = lens.handedness
        for solid, part in parts:
            if solid.alpha == 1 and not part.finish.blends:
                self._draw_part(solid, part, handedness)
        for wire, place in drawing.wires:
            program = self.uploads.program("wire")
            program["u_transform"].write(gl_bytes(lens.view_projection @ place))
            program["u_point_size"].value = _POINT_SIZE * pixel_scale
            self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.PROGRAM_POINT_SIZE)
            self.uploads.of_wire(wire).render()
        if drawing.segments:
            self._draw_lines(np.vstack(drawing.segments), lens, target, pixel_scale)
        self._draw_glass([each for each in parts if each[0].alpha == 1 and each[1].finish.blends], lens, target)
        for solid in drawing.solids:
            if solid.alpha < 1:
                self._draw_ghost(solid, handedness)

    def _blend(self) -> None:
        rest = moderngl.ONE_MINUS_SRC_ALPHA
        self.gl.blend_func = moderngl.SRC_ALPHA, rest, moderngl.ONE, rest  # type: ignore[assignment]

    def _draw_glass(self, parts: list[tuple[Solid, Uploaded]], lens: Lens, target: moderngl.Framebuffer) -> None:
        """The furthest first. What is nearly opaque hides what is behind it, whatever the order within a mesh."""
        parts.sort(key=lambda each: float(each[0].matrix[:3, 3] @ lens.backward))
        self._blend()
        for solid, part in parts:
            self._draw_part(solid, part._replace(finish=part.finish._replace(cutoff=0.99)), lens.handedness)
        target.depth_mask, self.gl.depth_func = False, "<"
        for solid, part in parts:
            self._draw_part(solid, part, lens.handedness)
        target.depth_mask, self.gl.depth_func = True, "<="

    def _draw_ghost(self, solid: Solid, handedness: float) -> None:
        """Depth first, so that only the nearest surface is blended; offset, so that it can lie on a twin."""
        self.gl.polygon_offset = -1.0, -16.0
        self.gl.blend_func = moderngl.ZERO, moderngl.ONE
        for _ in range(2):
            for part in self.uploads.of(solid.model):
                self._draw_part(solid, part, handedness)
            self._blend()
        self.gl.polygon_offset = 0.0, 0.0

    def _draw_part(self, solid: Solid, part: Uploaded, handedness: float) -> None:
        gl, program, finish = self.gl, part.program, part.finish
        self._set_uniforms(solid, program)
        if part.texture:
            part.texture.use()
            program["u_mirrored"].value = tuple(wrap == "mirror" for wrap in finish.wrap)
        if finish.blends or finish.cutoff > 0:
            program["u_cutoff"].value, program["u_blends"].value = finish.cutoff, finish.blends
        features = moderngl.DEPTH_TEST
        is_projective = solid.matrix[3, :3].any()  # which may turn faces over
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
            self.gl.texture((4, len(solid.joints)), 4, gl_bytes(solid.joints), dtype="f4").use(JOINTS_UNIT)
        program["u_relief"].write(_NO_RELIEF if solid.relief is None else gl_bytes(solid.relief))
        program["u_naive_normals"].value = solid.naive_normals
        program["u_tint"].value = (*solid.tint, solid.alpha)
        program["u_wash"].value = solid.wash
        if solid.watched:
            self.received = tuple(np.frombuffer(program["u_model"].read(), np.float32).tolist())

    def _draw_lines(self, segments: Array, lens: Lens, target: moderngl.Framebuffer, pixel_scale: float) -> None:
        vertices = np.repeat(segments.astype(np.float32), 6, axis=0)  # line.vert makes two triangles of each
        self._line_buffer.orphan(vertices.nbytes)
        self._line_buffer.write(vertices)
        self._line["u_view_projection"].write(gl_bytes(lens.view_projection))
        self._line["u_half_viewport"].value = target.viewport[2] / 2, target.viewport[3] / 2
        self._line["u_pixel_scale"].value = pixel_scale
        self.gl.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        self._blend()
        target.depth_mask = False  # or the soft edge of one line would cut into the next
        self._line_array.render(moderngl.TRIANGLES, vertices=len(vertices))
        target.depth_mask = True
