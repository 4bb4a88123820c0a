from stabenc import named_code
from stabenc.build.search.attempts import Attempt, sparsified
from stabenc.build.search.control import Control
from stabenc.build.search.portfolio import Effort, Portfolio
from stabenc.build.search.styles import styles_for
from tests.build.search.oracles import posed, takes_apart


def search(code, workers, progress=None):
    problem = sparsified(posed(code), 0, 0)
    attempts = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
    effort = Effort(work=10**7, longest_probe=10**8, tasks=4)
    return Portfolio(effort, 0, Control(workers, None, None, progress)).search(attempts)


def test_every_result_works_the_best_is_first_and_progress_never_goes_back():
    code, reports = named_code("random:10,2"), []
    found = search(code, 1, lambda share, best: reports.append((share, best)))
    assert all(takes_apart(code, each.problem.restore(each.moves)) for each in found)
    sizes = [len(each.moves) for each in found]
    shares, bests = map(list, zip(*reports, strict=True))
    assert sizes == sorted(sizes) and sizes[0] == bests[-1]
    assert shares == sorted(shares) and shares[-1] <= 1 and bests == sorted(bests, reverse=True)


def test_the_cores_change_no_result():
    alone, together = (search(named_code("random:10,2"), workers) for workers in (1, 3))
    assert [each.moves.tolist() for each in alone] == [each.moves.tolist() for each in together]
