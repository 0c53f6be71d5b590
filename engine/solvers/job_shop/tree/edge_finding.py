"""Rules on sets of tasks that share a resource: edge finding (Carlier and Pinson, in Nuijten's
quadratic form), overload, and the work of a task's known predecessors.

The textbook rules assume a machine that never stops. So they run on the machine's working time, a
clock that stands still during stops. There a task takes at least its time, whatever work it loses.
Side 0 raises earliest starts. Side 1 runs time backwards, and so lowers latest ends.
"""

from engine.base.jit import inner_kernel, int64
from engine.search.clock import earliest_end, latest_start, worked
from engine.search.shop_arrays import LOSES_NOTHING
from engine.solvers.job_shop.graph import FAR, Records
from engine.solvers.job_shop.tree.state import OPEN, Tree, drop, end_by, start_from


@inner_kernel
def tighten_resource(tree: Tree, resource: Records, side: int) -> bool:
    """False if the resource cannot do its tasks within their windows."""
    count = _fill_rows(tree, resource, side)
    rows = tree.rows[:count]
    for row in rows:
        if row.certain and not _find_edges(tree, rows, row.deadline):
            return False
    for row in rows:
        option = tree.options[row.option]
        if row.certain:
            row.raised = max(row.raised, _after_predecessors(tree, rows, option, side))
        else:
            row.raised = max(row.raised, _after_forced(rows, row))
        if row.raised <= row.head:
            continue
        if not row.certain:
            if row.raised + row.time > row.deadline:
                drop(tree, row.option)
        elif not _delay(tree, option, row.raised - row.head, side):
            tree.tasks[option.task].failures += 1
            return False
    return True


@inner_kernel
def _fill_rows(tree: Tree, resource: Records, side: int) -> int:
    """A row for each option that is left, by rising head. Returns their number."""
    rows, candidates = tree.rows, tree.candidates[side, resource.first : resource.end]
    count = 0
    for index in candidates:
        option = tree.options[index]
        if option.dropped:
            continue
        task = tree.tasks[option.task]
        head, deadline = task.est, task.lct
        if tree.has_stops:
            head = worked(tree.clock, resource.machine, head)
            deadline = worked(tree.clock, resource.machine, deadline)
        if side == 1:
            head, deadline = -deadline, -head
        place = count
        while place > 0 and rows[place - 1].head > head:
            rows[place] = rows[place - 1]
            place -= 1
        row = rows[place]
        row.head = row.raised = head
        row.deadline, row.time, row.slot, row.option = deadline, option.time, option.slot, index
        row.certain = task.option != OPEN
        count += 1
    if count == len(candidates):
        # The next call then finds them nearly sorted.
        for place in range(count):
            candidates[place] = rows[place].option
    return count


@inner_kernel
def _find_edges(tree: Tree, rows: Records, deadline: int) -> bool:
    """Take the certain tasks that are due by `deadline`. Another task that cannot also be done by
    then follows all of those that it would be pressed against.
    """
    work, done, longest = 0, -FAR, 0
    for place in range(len(rows) - 1, -1, -1):
        row = rows[place]
        inside = (row.deadline <= deadline) & (row.certain != 0)
        work += row.time * inside
        done = max(done, row.head + work if inside else -FAR)
        longest = max(longest, 0 if inside else row.time)
        row.done = done
        if done > deadline:
            for blamed in rows[place:]:
                if blamed.certain and blamed.deadline <= deadline:
                    tree.tasks[tree.options[blamed.option].task].failures += 1
            return False
    if done + longest <= deadline:
        return True
    earlier = -FAR
    for row in rows:
        if row.certain and row.deadline <= deadline:
            earlier = max(earlier, row.head + work)
            work -= row.time
        elif earlier + row.time > deadline:
            row.raised = max(row.raised, done)
        elif row.head + work + row.time > deadline:
            row.raised = max(row.raised, row.done)
    return True


@inner_kernel
def _after_predecessors(tree: Tree, rows: Records, option: Records, side: int) -> int:
    """When all tasks that are known to go first can be done."""
    done, first = -FAR, 1 if side else -1
    for row in rows:
        known = tree.pairs[option.row + row.slot].order == first
        done = max(done, row.head) + row.time if known else done
    return done


@inner_kernel
def _after_forced(rows: Records, own: Records) -> int:
    """The same for an option that is not certain: first go the tasks that could not follow it."""
    done = -FAR
    for row in rows:
        if row.certain and own.head + own.time + row.time > row.deadline:
            done = max(done, row.head) + row.time
    return done


@inner_kernel
def _delay(tree: Tree, option: Records, work: int, side: int) -> bool:
    """Shrink the task's window on one side by this much working time."""
    index, task = int64(option.task), tree.tasks[option.task]
    if side == 0:
        return start_from(tree, index, later_by(tree, option.machine, task.est, work), int64(0))
    return end_by(tree, index, earlier_by(tree, option.machine, task.lct, work))


@inner_kernel
def later_by(tree: Tree, machine: int, time: int, work: int) -> int:
    if tree.has_stops and work > 0:
        return earliest_end(tree.clock, machine, time, work, int64(LOSES_NOTHING))
    return time + work


@inner_kernel
def earlier_by(tree: Tree, machine: int, time: int, work: int) -> int:
    if tree.has_stops and work > 0:
        return latest_start(tree.clock, machine, time, work, int64(LOSES_NOTHING))
    return time - work
