"""How each tool's language writes rotations and vectors."""

from typing import NamedTuple

from gimbalscope.errors import InputError, shorten
from gimbalscope.maths.tools import TOOLS


class Language(NamedTuple):
    title: str
    declaration: str
    """Of {name}, with a {value}."""
    inverse: str
    turn: str = ""
    """By {degrees} about the axis {x}, {y}, {z}. Empty where a rotation is a matrix."""
    quaternion: str = ""
    component: str = "{of}.{letter}"
    product: str = "{} * {}"
    comment: str = "//"
    float_suffix: str = ""
    own_angles: str = ""
    """Its call for its own Euler angles, in degrees about {x}, {y} and {z}."""
    result: str = "fixed"
    matrix: tuple[str, str, str] = ("", "", "")
    """What stands before, between and after the rows."""


class Vectors(NamedTuple):
    """How a language writes a position."""

    declaration: str
    vector: str
    rotated: str = "{} * {}"
    """A rotation, and a vector."""
    component: str = "{of}.{letter}"
    scaled: str = "{} * {}"
    added: str = "{} + {}"
    name: str = "{}_position"


# fmt: off
LANGUAGES = {
    "scipy": Language("SciPy", "", ""),  # its mend is written with the diagnosis
    "numpy": Language(
        "numpy", "{name} = {value}", "{}.T", product="{} @ {}", comment="#", matrix=("np.array([[", "], [", "]])"),
    ),
    "unity": Language(
        "Unity C#", "Quaternion {name} = {value};", "Quaternion.Inverse({})",
        "Quaternion.AngleAxis({degrees}, new Vector3({x}, {y}, {z}))", "new Quaternion({x}, {y}, {z}, {w})",
        float_suffix="f", own_angles="Quaternion.Euler({x}, {y}, {z})", result="mended",  # fixed is a keyword of C#
    ),
    "unreal": Language(
        "Unreal C++", "const FQuat {name} = {value};", "{}.Inverse()",
        "FQuat(FVector({x}, {y}, {z}), FMath::DegreesToRadians({degrees}))", "FQuat({x}, {y}, {z}, {w})",
        "{of}.{capital}", own_angles="FRotator({y}, {z}, {x}).Quaternion()",
    ),
    "godot": Language(
        "GDScript", "var {name} = {value}", "{}.inverse()",
        "Quaternion(Vector3({x}, {y}, {z}), {degrees} * PI / 180)", "Quaternion({x}, {y}, {z}, {w})", comment="#",
    ),
    "threejs": Language(
        "three.js", "const {name} = {value};", "{}.clone().invert()",
        "new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3({x}, {y}, {z}), {degrees} * Math.PI / 180)",
        "new THREE.Quaternion({x}, {y}, {z}, {w})", product="{}.clone().multiply({})",
    ),
    "blender": Language(
        "Blender", "{name} = {value}", "{}.inverted()", "Quaternion(({x}, {y}, {z}), math.radians({degrees}))",
        "Quaternion(({w}, {x}, {y}, {z}))", product="{} @ {}", comment="#",
    ),
    "eigen": Language(
        "Eigen", "const Eigen::Quaterniond {name}({value});", "{}.inverse()",
        "Eigen::AngleAxisd({degrees} * EIGEN_PI / 180, Eigen::Vector3d({x}, {y}, {z}))",
        "Eigen::Quaterniond({w}, {x}, {y}, {z})", "{of}.{letter}()",
    ),
    "glm": Language(
        "GLM", "const glm::quat {name} = {value};", "glm::inverse({})",
        "glm::angleAxis(glm::radians({degrees}), glm::vec3({x}, {y}, {z}))", "glm::quat({w}, {x}, {y}, {z})",
        float_suffix="f",
    ),
    "tf2": Language(
        "tf2", "const tf2::Quaternion {name} = {value};", "{}.inverse()",
        "tf2::Quaternion(tf2::Vector3({x}, {y}, {z}), tf2Radians({degrees}))", "tf2::Quaternion({x}, {y}, {z}, {w})",
        "{of}.{letter}()",
    ),
    "matlab": Language("MATLAB", "{name} = {value};", "{}'", comment="%", matrix=("[", "; ", "]")),
}
VECTORS = {
    "numpy": Vectors("{name} = {value}", "np.array([{x}, {y}, {z}])", "{} @ {}", "{of}[{index}]"),
    "unity": Vectors("Vector3 {name} = {value};", "new Vector3({x}, {y}, {z})", name="{}Position"),
    "unreal": Vectors("const FVector {name} = {value};", "FVector({x}, {y}, {z})", component="{of}.{capital}"),
    "godot": Vectors("var {name} = {value}", "Vector3({x}, {y}, {z})"),
    "threejs": Vectors(
        "const {name} = {value};", "new THREE.Vector3({x}, {y}, {z})", "{1}.clone().applyQuaternion({0})",
        scaled="{}.clone().multiplyScalar({})", added="{}.clone().add({})", name="{}Position",
    ),
    "blender": Vectors("{name} = {value}", "Vector(({x}, {y}, {z}))", "{} @ {}"),
    "eigen": Vectors(
        "const Eigen::Vector3d {name} = {value};", "Eigen::Vector3d({x}, {y}, {z})", component="{of}.{letter}()",
    ),
    "glm": Vectors("const glm::vec3 {name} = {value};", "glm::vec3({x}, {y}, {z})"),
    "tf2": Vectors(
        "const tf2::Vector3 {name} = {value};", "tf2::Vector3({x}, {y}, {z})", "tf2::quatRotate({}, {})",
        "{of}.{letter}()",
    ),
    "matlab": Vectors("{name} = {value};", "[{x}; {y}; {z}]", component="{of}({number})"),
}
# fmt: on


def known_language(name: str) -> str:
    """A tool's name stands for the language that it is used from."""
    if name in TOOLS and name not in LANGUAGES:
        return TOOLS[name].language
    if name and name not in LANGUAGES:
        raise InputError(f"a mend cannot be written for '{shorten(name)}'. It can for: {', '.join(LANGUAGES)}")
    return name
