"""Runs the product, or the least that its stack can draw, and reports when each frame was shown."""

import ctypes
import json
import os
import signal
import sys
import time

from imgui_bundle import imgui

# isort: split
import glfw

swaps, swap = [], glfw.swap_buffers


def timed_swap(window):
    swap(window)
    swaps.append(time.monotonic())
    if len(swaps) == 1:
        print("ready", flush=True)


def report(*_):
    print(json.dumps(swaps), flush=True)
    os._exit(0)


def empty():
    """A cleared screen with one panel of stock sliders."""
    import moderngl
    import numpy  # noqa: F401 (any program on this stack would load it)

    glfw.init()
    window = glfw.create_window(1440, 900, "Gimbalscope's baseline", None, None)
    glfw.make_context_current(window)
    gl, backends = moderngl.create_context(), imgui.backends
    imgui.create_context()
    imgui.get_io().set_ini_filename("")
    backends.glfw_init_for_opengl(ctypes.cast(window, ctypes.c_void_p).value, True)
    backends.opengl3_init("#version 330 core")
    while True:
        glfw.poll_events()
        gl.clear()
        for begin in (backends.opengl3_new_frame, backends.glfw_new_frame, imgui.new_frame):
            begin()
        imgui.set_next_window_pos((0, 0))
        imgui.set_next_window_size((348, 900))
        imgui.begin("panel")
        for letter in "abcdefghijklmnopqrst":
            imgui.slider_float(letter, 0.5, 0, 1)
        imgui.end()
        imgui.render()
        backends.opengl3_render_draw_data(imgui.get_draw_data())
        glfw.swap_buffers(window)


glfw.swap_buffers = timed_swap
signal.signal(signal.SIGUSR1, report)
if sys.argv[1:] == ["empty"]:
    empty()
else:
    from gimbalscope.cli.main import main

    main()
