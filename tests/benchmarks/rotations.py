import numpy as np
from scipy.spatial.transform import Rotation as Reference

from gimbalscope import Rotation
from tests.benchmarks.timing import ms, race


def rows():
    theirs = Reference.random(1_000_000, rng=0)
    angles, matrices, ours = theirs.as_euler("ZYX"), theirs.as_matrix(), Rotation.from_quat_xyzw(theirs.as_quat())
    vectors = np.ones((len(theirs), 3))
    yield "A million", "Ours", "SciPy", "Times as fast"
    for name, work in {
        "`from_euler`": lambda kind, _: kind.from_euler("ZYX", angles),
        "`as_euler`": lambda _, batch: batch.as_euler("ZYX"),
        "`from_matrix`": lambda kind, _: kind.from_matrix(matrices),
        "`as_matrix`": lambda _, batch: batch.as_matrix(),
        "`a * b`": lambda _, batch: batch * batch,
        "`apply`": lambda _, batch: batch.apply(vectors),
    }.items():
        own, peer = race(lambda work=work: work(Rotation, ours), lambda work=work: work(Reference, theirs))
        yield name, ms(own), ms(peer), f"{peer / own:.1f}"
