"""An OpenGL context's drawing equipment: the 3D renderer, smoothing, and an ImGui context with our fonts."""

from functools import cached_property
from pathlib import Path
from typing import Any

import moderngl
from imgui_bundle import imgui

from gimbalscope.render.composition import Composition
from gimbalscope.render.painter import BODY, Look, Rect
from gimbalscope.render.renderer import Pass, Renderer
from gimbalscope.render.theme import Theme
from gimbalscope.render.typesetting import MATH_FONT, Typesetter
from gimbalscope.storage.assets import asset

_MONO = MATH_FONT.parent.parent / "Inconsolata-Medium.ttf"  # imgui-bundle ships both
_MATH_FONT_SCALE = 0.9
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render", "svga3d")


class Graphics:
    def __init__(self, gl: moderngl.Context) -> None:
        gl.gc_mode = "context_gc"
        self.gl = gl
        self.renderer = Renderer(gl)
        self.is_slow = any(name in gl.info["GL_RENDERER"].lower() for name in _SOFTWARE_RENDERERS)
        self._smoothing: tuple[moderngl.Framebuffer, moderngl.Framebuffer] | None = None
        self._smoothed: Composition | None = None

        self.context = imgui.create_context()
        imgui.set_current_context(self.context)
        io = imgui.get_io()
        io.set_ini_filename("")
        regular, bold, mono = [
            _font(each) for each in (asset("fonts", "inter-regular.otf"), asset("fonts", "inter-bold.otf"), _MONO)
        ]
        self._fonts = regular, bold, mono
        self._typesetter = Typesetter(gl)
        imgui.backends.opengl3_init("#version 330 core")

    def close(self) -> None:
        imgui.set_current_context(self.context)
        imgui.backends.opengl3_shutdown()
        imgui.destroy_context(self.context)

    def begin_frame(self, theme: Theme, scale: float) -> Look:
        imgui.get_style().font_scale_dpi = scale
        imgui.backends.opengl3_new_frame()
        imgui.new_frame()
        return Look(theme, scale, *self._fonts, self._typesetter)

    def end_frame(self) -> None:
        imgui.render()
        imgui.backends.opengl3_render_draw_data(imgui.get_draw_data())
        self.gl.gc()

    def clear(self, target: moderngl.Framebuffer, colour: tuple[float, ...], rect: Rect | None = None) -> None:
        """moderngl's screen keeps the size that it had at first, so even the whole area is given outright."""
        rect = rect or _display()
        if rect.width and rect.height:
            target.use()
            target.clear(color=colour, viewport=_viewport(rect, _display()))  # type: ignore[arg-type]

    def is_smoothed(self, view: Composition) -> bool:
        return view is self._smoothed

    def draw_view(self, view: Composition, look: Look, target: moderngl.Framebuffer, smooth: bool, clear: bool) -> None:
        """Draw the 3D part. A smooth picture is kept, and reused for as long as the composition is the same."""
        whole = _display()
        if not smooth and not self.is_smoothed(view):
            self._draw_panes(view, look, target, whole, is_rough=True)
            return
        viewport = _viewport(view.rect, whole)
        if self._smoothing is None or self._smoothing[0].size != viewport[2:]:
            self._smoothing, self._smoothed = self._make_smoothing(viewport[2:]), None
        samples, resolved = self._smoothing
        if not self.is_smoothed(view):
            samples.use()
            samples.clear(*((0, 0, 0, 0) if clear else (*look.theme.view, 1)))
            self._draw_panes(view, look, samples, view.rect, is_rough=False)
            samples.scissor = (0, 0, *samples.size)
            self.gl.copy_framebuffer(resolved, samples)
            self._smoothed = view
        target.use()
        target.viewport = target.scissor = viewport
        self.gl.enable_only(moderngl.NOTHING)
        resolved.color_attachments[0].use()  # type: ignore[union-attr]
        self._copier.program["u_corner"].value = viewport[:2]
        self._copier.render(moderngl.TRIANGLES, vertices=3)

    def thumbnail(self, view: Composition, look: Look) -> moderngl.Texture:
        """The 3D part alone, with thin lines. Whatever was being drawn to is bound again afterwards."""
        previous = self.gl.fbo
        samples, resolved = self._make_smoothing(_viewport(view.rect, view.rect)[2:])
        samples.use()
        samples.clear(*look.theme.view, 1)
        self._draw_panes(view, look._replace(scale=0.6 * look.scale), samples, view.rect, is_rough=False)
        samples.scissor = (0, 0, *samples.size)
        self.gl.copy_framebuffer(resolved, samples)
        previous.use()
        return resolved.color_attachments[0]  # type: ignore[return-value]

    def _draw_panes(
        self, view: Composition, look: Look, target: moderngl.Framebuffer, covered: Rect, is_rough: bool
    ) -> None:
        pixel_scale = look.scale * imgui.get_io().display_framebuffer_scale.x
        for drawing, lens, is_inset in view.panes:
            target.viewport = target.scissor = _viewport(lens.rect, covered)
            if is_inset:
                target.clear(*look.theme.panel, 1, viewport=target.viewport)
            self.renderer.draw(drawing, Pass(lens, target, look.theme, pixel_scale, is_rough))

    def _make_smoothing(self, size: tuple[int, int]) -> tuple[moderngl.Framebuffer, moderngl.Framebuffer]:
        gl, samples = self.gl, min(4 if self.is_slow else 8, self.gl.max_samples)
        many = gl.framebuffer(gl.renderbuffer(size, samples=samples), gl.depth_renderbuffer(size, samples=samples))
        return many, gl.framebuffer(gl.texture(size, 4))

    @cached_property
    def _copier(self) -> Any:
        return self.gl.vertex_array(self.renderer.uploads.program("copy"), [])


def _font(path: Path) -> imgui.ImFont:
    """Signs that ours lacks, such as a teacher may use, come from the font of the formulas."""
    fonts, fallback = imgui.get_io().fonts, imgui.ImFontConfig()
    font = fonts.add_font_from_file_ttf(str(path), BODY)
    fallback.merge_mode, fallback.extra_size_scale = True, _MATH_FONT_SCALE
    fonts.add_font_from_file_ttf(str(MATH_FONT), BODY, fallback)
    return font


def _display() -> Rect:
    size = imgui.get_io().display_size
    return Rect(0, 0, size.x, size.y)


def _viewport(rect: Rect, covered: Rect) -> tuple[int, int, int, int]:
    """From window units with y down, to pixels with y up in a framebuffer that shows `covered`."""
    density = imgui.get_io().display_framebuffer_scale.x
    x, y, width, height = (rect.x - covered.x, covered.bottom - rect.bottom, rect.width, rect.height)
    return round(x * density), round(y * density), max(round(width * density), 1), max(round(height * density), 1)
