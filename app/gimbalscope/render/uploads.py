"""Meshes and textures on the GPU, and the variants of the solid shader that they need."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import moderngl
import numpy as np

from gimbalscope.models.mesh import Finish, Mesh, Model
from gimbalscope.render.drawing import Wire
from gimbalscope.storage.assets import shader

JOINTS_UNIT = 1


class Uploaded(NamedTuple):
    program: Any
    vertex_array: moderngl.VertexArray
    texture: moderngl.Texture | None
    finish: Finish


class Uploads:
    def __init__(self, gl: moderngl.Context) -> None:
        self._gl = gl
        self._programs: dict[tuple[str, ...], Any] = {}
        # GL objects follow the life of their model: dropped here with it, then freed by `gl.gc()`.
        self._models: WeakKeyDictionary[Model, list[Uploaded]] = WeakKeyDictionary()
        self._wires: WeakKeyDictionary[Wire, moderngl.VertexArray] = WeakKeyDictionary()

    def program(self, name: str, *defines: str) -> Any:
        def source(stage: str) -> str:
            version, rest = shader(f"{name}.{stage}").split("\n", 1)
            return "\n".join([version, *(f"#define {each}" for each in defines), rest])

        if (name, *defines) not in self._programs:
            self._programs[name, *defines] = self._gl.program(source("vert"), source("frag"))
        return self._programs[name, *defines]

    def of(self, model: Model) -> list[Uploaded]:
        if model not in self._models:
            self._models[model] = [self._upload(mesh, model.closed) for mesh in model.meshes]
        return self._models[model]

    def of_wire(self, wire: Wire) -> moderngl.VertexArray:
        if wire not in self._wires:
            vertices = np.empty((len(wire.positions), 6), np.float32)
            vertices[:, :3], vertices[:, 3:] = wire.positions, wire.colours
            layout = (self._gl.buffer(vertices), "3f 3f", "in_position", "in_colour")
            mode = moderngl.LINES if wire.as_lines else moderngl.POINTS
            self._wires[wire] = self._gl.vertex_array(self.program("wire"), [layout], mode=mode)
        return self._wires[wire]

    def _upload(self, mesh: Mesh, is_closed: bool) -> Uploaded:
        needs = {
            "IMPORTED": not is_closed,
            "TEXTURED": mesh.texture is not None,
            "SEE_THROUGH": mesh.finish.blends or mesh.finish.cutoff > 0,
            "SKINNED": mesh.skin is not None,
        }
        program = self.program("solid", *(name for name, is_needed in needs.items() if is_needed))
        vertices = np.zeros((len(mesh.positions), 12), np.float32)
        vertices[:, 0:3], vertices[:, 9] = mesh.positions, 1.0
        vertices[:, 6 : 6 + mesh.colours.shape[-1]] = mesh.colours
        if mesh.normals is not None:
            vertices[:, 3:6] = mesh.normals
        if mesh.uvs is not None:
            vertices[:, 10:12] = mesh.uvs
        layouts: list[tuple[Any, ...]] = [
            (self._gl.buffer(vertices), "3f 3f 4f 2f", "in_position", "in_normal", "in_colour", "in_uv")
        ]
        if mesh.skin:
            bound = np.ascontiguousarray(np.hstack(mesh.skin), np.float32)
            layouts.append((self._gl.buffer(bound), "4f 4f", "in_joints", "in_weights"))
            program["u_joints"].value = JOINTS_UNIT
        indices = self._gl.buffer(np.ascontiguousarray(mesh.faces, dtype=np.uint32))
        vertex_array = self._gl.vertex_array(program, layouts, indices, skip_errors=True)
        return Uploaded(program, vertex_array, self._texture(mesh), mesh.finish)

    def _texture(self, mesh: Mesh) -> moderngl.Texture | None:
        if mesh.texture is None:
            return None
        height, width = mesh.texture.shape[:2]
        texture = self._gl.texture((width, height), 4, np.ascontiguousarray(mesh.texture))
        texture.build_mipmaps()
        texture.repeat_x, texture.repeat_y = (wrap == "repeat" for wrap in mesh.finish.wrap)  # the shader mirrors
        if mesh.finish.is_blocky:
            texture.filter = moderngl.LINEAR_MIPMAP_LINEAR, moderngl.NEAREST
        return texture
