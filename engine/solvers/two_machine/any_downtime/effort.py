"""How much each stage may spend. No setting can make a bound untrue."""

from typing import NamedTuple


class Effort(NamedTuple):
    """Up to `few_jobs` need no multipliers, and beyond `most_jobs` a table would be too coarse.

    Up to `some_jobs`, a full search of limited width is tried before dearer multipliers.

    A bound table has at most `cells` cells, and filling it takes at most about `table_work` sums.
    The first has `cells_per_job` rows for each job. `widths` are those of the beams. A layer
    of more than `crowd` labels gets multipliers of its own. `rounds` of annealing come before and
    after the multipliers.

    The search branches on the counts of jobs before windows if there are at most `most_edges`.
    Multipliers get `steps` of the bundle method on each grid, and `branch_steps` in each branch.
    """

    few_jobs: int = 11
    some_jobs: int = 30
    most_jobs: int = 400
    cells: int = 16_000_000
    table_work: int = 2_000_000_000
    cells_per_job: int = 6
    steps: int = 150
    branch_steps: int = 140
    most_edges: int = 10
    rounds: tuple[int, int] = (6, 6)
    crowd: int = 30_000
    widths: tuple[int, ...] = (30, 300, 3_000, 20_000)

    def most_cells(self, count: int) -> int:
        return min(self.cells, self.table_work // count)


USUAL_EFFORT = Effort()
