"""H2 cell by cell on a grid of half units, for whole times. It imports nothing from engine."""

from fractions import Fraction


def h2_cells(data, optimum):
    """Each job's busy half-unit cells on both machines, with no regard for collisions."""
    down = {
        machine: {
            cell
            for window in data.get("downtime", [])
            if window["machine"] == machine
            for cell in range(2 * window["start"], 2 * window["end"])
        }
        for machine in (1, 2)
    }

    def walk(machine, edge, time, step):
        cells = []
        while len(cells) < 2 * time:
            cell = edge if step > 0 else edge - 1
            edge += step
            if cell not in down[machine]:
                cells.append(cell)
        return edge, sorted(cells)

    front1 = front2 = 0
    back1 = back2 = int(3 * Fraction(optimum))
    placed = []
    for job in data["jobs"]:
        if job["m1"] <= job["m2"]:
            front1, first = walk(1, front1, job["m1"], 1)
            front2, second = walk(2, max(front1, front2), job["m2"], 1)
        else:
            back2, second = walk(2, back2, job["m2"], -1)
            back1, first = walk(1, min(back1, back2), job["m1"], -1)
        placed.append((first, second))
    return placed
