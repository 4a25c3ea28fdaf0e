from statistics import mean

from scipy.spatial.transform import Rotation as Reference

from gimbalscope import diagnose
from tests.analysis.planted import FAULTS, printed
from tests.benchmarks.timing import ms, seconds


def rows():
    yield "Decimals", "Planted fault first", "Among those shown", "Unrelated pairs unexplained", "Time for a pair"
    for decimals in (6, 3, 2, 1):
        ranks = []
        for kinds, spoil in FAULTS.values():
            for expected in Reference.random(50, rng=decimals):
                found = diagnose(printed(expected, decimals), printed(spoil(expected), decimals)).explanations
                ranks.append([set(each.kinds) == set(kinds.split()) for each in found])
        pairs = [[printed(each, decimals) for each in Reference.random(2, rng=seed)] for seed in range(2000)]
        verdicts = []
        time = seconds(
            lambda pairs=pairs, verdicts=verdicts: verdicts.extend(diagnose(*pair).verdict for pair in pairs)
        )
        shares = (
            mean(any(each[:1]) for each in ranks),
            mean(map(any, ranks)),
            verdicts.count("unexplained") / len(pairs),
        )
        yield str(decimals), *(f"{share:.1%}" for share in shares), ms(time / len(pairs))
