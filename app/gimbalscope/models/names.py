"""The models that come with the product, and the kinds of file that others come in."""

BUILT_IN_MODELS = ("aeroplane", "camera", "cube")
"""Each is described by a file in assets/models."""
FORMATS = {".obj": "obj", ".stl": "stl", ".ply": "ply", ".gltf": "gltf", ".glb": "gltf", ".dae": "collada"}
"""The module in `formats` that reads each."""
FORMAT_NAMES = "OBJ, STL, PLY, glTF, GLB or COLLADA"
