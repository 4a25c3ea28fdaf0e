"""Quaternions to and from 3×3 matrices, and the rotation nearest to a matrix that has drifted."""

import numpy as np

from gimbalscope.errors import NotARotationError
from gimbalscope.maths.arrays import BLOCK, Array, Mask, blockwise, pack, parts, where

# Every entry of the matrix is a sum of these ten products, so a batch is one matrix multiplication.
_ENTRIES = np.array(
    [
        # xx yy  zz  ww  xy  xz  yz  wx  wy  wz
        [+1, -1, -1, +1, +0, +0, +0, +0, +0, +0],
        [+0, +0, +0, +0, +2, +0, +0, +0, +0, -2],
        [+0, +0, +0, +0, +0, +2, +0, +0, +2, +0],
        [+0, +0, +0, +0, +2, +0, +0, +0, +0, +2],
        [-1, +1, -1, +1, +0, +0, +0, +0, +0, +0],
        [+0, +0, +0, +0, +0, +0, +2, -2, +0, +0],
        [+0, +0, +0, +0, +0, +2, +0, +0, -2, +0],
        [+0, +0, +0, +0, +0, +0, +2, +2, +0, +0],
        [-1, -1, +1, +1, +0, +0, +0, +0, +0, +0],
    ],
    dtype=np.float64,
).T.copy()
_FACTORS = ((0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (0, 2), (1, 2), (3, 0), (3, 1), (3, 2))
_FIRST, _SECOND = np.array(_FACTORS).T

SINGULAR = 1e-12  # smallest over largest singular value: a test that does not depend on scale
_MOST_DRIFT = 1e-6  # squared distance from a rotation, within which five steps reach full precision
_NO_DRIFT = 1e-14  # what rounding alone leaves of that distance


def from_quat(q: Array) -> Array:
    if q.size <= BLOCK or q.ndim != 2:
        return ((q[..., _FIRST] * q[..., _SECOND]) @ _ENTRIES).reshape(*q.shape[:-1], 3, 3)
    matrices, products = np.empty((len(q), 9)), np.empty((10, BLOCK))
    for start in range(0, len(q), BLOCK):
        block = q[start : start + BLOCK].T
        used = products[:, : block.shape[1]]
        np.multiply(block, block, out=used[:4])
        np.multiply(block[0], block[1:3], out=used[4:6])
        np.multiply(block[1], block[2], out=used[6])
        np.multiply(block[3], block[:3], out=used[7:])
        np.matmul(used.T, _ENTRIES, out=matrices[start : start + BLOCK])
    return matrices.reshape(-1, 3, 3)


def to_quat(matrices: Array) -> Array:
    """The rotation nearest to each finite matrix. Mirrored and singular matrices are refused."""
    batch = matrices.reshape(-1, 3, 3)
    with np.errstate(all="ignore"):  # huge entries overflow here, and are then done by the slow route
        found = blockwise(_quat_and_drift, batch, item_ndim=2)
    quats, far = found[:, :4], ~(found[:, 4] < _MOST_DRIFT)
    if far.any():
        _refuse_improper(matrices, far)
        quats[far] = _quat_and_drift(nearest_rotation(batch[far]))[:, :4]
    return quats.reshape(*matrices.shape[:-2], 4)


def _quat_and_drift(matrices: Array) -> Array:
    """Five columns: the quaternion, and the squared distance from the matrix to that rotation."""
    entries = np.ascontiguousarray(matrices.reshape(-1, 9).T)
    a, b, c, d, e, f, g, h, i = entries
    xy, xz, yz, wx, wy, wz = b + d, c + g, f + h, h - f, c - g, d - b
    # This is 4·q·qᵀ for a true rotation. Any row is a multiple of q; the largest one is the accurate one.
    outer = np.array(
        [
            [1 + a - e - i, xy, xz, wx],
            [xy, 1 - a + e - i, yz, wy],
            [xz, yz, 1 - a - e + i, wz],
            [wx, wy, wz, 1 + a + e + i],
        ]
    )
    diagonal = np.einsum("iin->in", outer)
    x_or_y = np.where(diagonal[0] > diagonal[1], outer[0], outer[1])
    z_or_w = np.where(diagonal[2] > diagonal[3], outer[2], outer[3])
    q = np.where(np.maximum(*diagonal[:2]) > np.maximum(*diagonal[2:]), x_or_y, z_or_w)
    frobenius = np.einsum("in,in->n", entries, entries)
    # After drift the nearest rotation is the dominant eigenvector; each step multiplies the error by the drift.
    for _ in range(5):
        stepped = np.einsum("ijn,jn->in", outer, q)
        drift = frobenius + 5 - 2 * np.einsum("in,in->n", q, stepped) / np.einsum("in,in->n", q, q)
        q = stepped
        if not (drift > _NO_DRIFT).any():
            break
    q /= np.sqrt(np.einsum("in,in->n", q, q))
    return pack(*q, drift)


def _refuse_improper(matrices: Array, suspects: Mask) -> None:
    batch = matrices.reshape(-1, 3, 3)
    largest = np.abs(batch[suspects]).max(axis=(1, 2), keepdims=True)
    scaled = batch[suspects] / np.where(largest > 0, largest, 1.0)
    faults = (
        (largest.ravel() == 0, "is zero, so it is no rotation"),
        (is_singular(scaled), "is singular: it flattens space, so it is no rotation"),
        (determinant(scaled) < 0, "is a mirror (its determinant is negative), not a rotation"),
    )
    for found, fault in faults:
        if found.any():
            rows = np.zeros(len(batch), dtype=bool)
            rows[suspects] = found
            raise NotARotationError(f"the matrix{where(rows.reshape(matrices.shape[:-2]))} {fault}")


def nearest_rotation(matrices: Array) -> Array:
    """The rotation with the least squared difference in the entries, for any finite matrix."""
    left, _, right = np.linalg.svd(matrices)
    left[..., 2] *= np.sign(determinant(left @ right))[..., None]
    nearest: Array = left @ right
    return nearest


def is_singular(matrices: Array) -> Mask:
    stretches = np.linalg.svd(matrices, compute_uv=False)
    flat: Mask = stretches[..., -1] <= SINGULAR * stretches[..., 0]
    return flat


def determinant(matrices: Array) -> Array:
    a, b, c, d, e, f, g, h, i = parts(matrices.reshape(*matrices.shape[:-2], 9))
    volume: Array = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    return volume


def orthonormal_error(matrices: Array) -> Array:
    """The largest entry of MᵀM − I: zero for a rotation or a mirror."""
    gram = np.einsum("...ki,...kj->...ij", matrices, matrices)
    error: Array = np.abs(gram - np.eye(3)).max(axis=(-2, -1))
    return error


def about(axis: int, angle: float) -> Array:
    """The turn about X, Y or Z (0, 1 or 2)."""
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[first, first] = matrix[second, second] = np.cos(angle)
    matrix[second, first] = np.sin(angle)
    matrix[first, second] = -matrix[second, first]
    return matrix


def homogeneous(linear: Array, translation: Array | tuple[float, ...] = (0.0, 0.0, 0.0)) -> Array:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = linear, translation
    return matrix


def gl_bytes(matrix: Array) -> bytes:
    """Textbook matrices as GLSL wants them: float32, column by column. Every upload goes through here."""
    return np.asarray(matrix, dtype=np.float32).mT.tobytes()
