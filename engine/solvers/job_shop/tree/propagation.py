"""Constraint propagation: shrink the windows until no rule can shrink them further."""

from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.clock import earliest_end, latest_start
from engine.search.shop_arrays import LARGEST, SUM, earliest_span
from engine.solvers.job_shop.graph import FAR, Records
from engine.solvers.job_shop.tree.edge_finding import earlier_by, later_by, tighten_resource
from engine.solvers.job_shop.tree.state import (
    ASSIGN,
    OPEN,
    Tree,
    drop,
    end_by,
    note,
    put_before,
    start_from,
    touch,
)


@lean_kernel
def propagate(tree: Tree) -> bool:
    """False if no plan in this node costs `target` or less. Cheap rules go first."""
    state, turn, quiet, check_cost = tree.state[0], 0, 0, True
    while quiet < len(tree.resources):
        if check_cost and not _limit_cost(tree):
            return False
        check_cost = tree.form != LARGEST and state.front != state.back
        while state.front != state.back:
            index = tree.queue[state.front]
            state.front = state.front + 1 if state.front + 1 < len(tree.queue) else 0
            fits = _fit_options(tree, index)
            tree.tasks[index].queued, quiet = 0, 0
            if not (fits and _push_route(tree, index) and _push_resource(tree, index)):
                return False
        if check_cost:
            continue
        resource = tree.resources[turn]
        turn, quiet = turn + 1 if turn + 1 < len(tree.resources) else 0, quiet + 1
        if resource.changed and resource.count > 0 and resource.end - resource.first > 1:
            resource.changed, quiet = 0, 0
            for side in range(2):
                if not tighten_resource(tree, resource, side):
                    return False
    return True


@inner_kernel
def _limit_cost(tree: Tree) -> bool:
    """Each job may use up what the others' earliest ends leave of the target."""
    tasks, target = tree.tasks, tree.state[0].target
    slack = target - tree.base_cost
    if tree.form != LARGEST:
        for index in tree.ends:
            task = tasks[index]
            if task.ect > task.due or task.late:
                slack -= task.weight * (task.ect - task.due) if tree.form == SUM else task.weight
    if slack < 0:
        return False
    for index in tree.ends:
        task = tasks[index]
        if tree.form == LARGEST:
            latest = task.due + target
        elif tree.form == SUM and task.weight > 0:
            latest = max(task.due, task.ect) + slack // task.weight
        elif task.weight > slack and task.ect <= task.due and not task.late:
            latest = task.due
        else:
            continue
        if not end_by(tree, index, latest):
            return False
    return True


@inner_kernel
def _fit_options(tree: Tree, index: int) -> bool:
    """Drop the options that do not fit the window, and shrink it to what the others need."""
    task = tree.tasks[index]
    if task.option != OPEN and not tree.has_stops:
        return True
    est, ect, lst, lct, least, kept = FAR, FAR, -FAR, -FAR, FAR, OPEN
    for each in range(task.first_option, task.end_option):
        option = tree.options[each]
        if option.dropped:
            continue
        start, latest = task.est, min(task.lst, task.lct - option.time)
        end, last_end = start + option.time, latest + option.time
        if tree.has_stops:
            clock, machine, time = tree.clock, option.machine, option.time
            if earliest_end(clock, machine, start, time, task.redo) > end:
                start, end = earliest_span(clock.stops, machine, start, time, task.redo)
            latest = min(latest, latest_start(clock, machine, task.lct, time, task.redo))
            last_end = earliest_end(clock, machine, latest, time, task.redo)
        if start > latest:
            drop(tree, each)
            continue
        est, ect, lst, lct = min(est, start), min(ect, end), max(lst, latest), max(lct, last_end)
        least, kept = min(least, option.time), each
        tree.resources[option.resource].changed = 1
    if kept == OPEN:
        task.failures += 1
        return False
    task.est, task.ect, task.lst, task.lct, task.time = est, ect, lst, lct, least
    if task.left == 1 and task.option == OPEN:
        resource = tree.resources[tree.options[kept].resource]
        task.option = tree.members[resource.first + resource.count] = kept
        resource.count += 1
        note(tree, int64(ASSIGN), kept)
    return True


@inner_kernel
def _push_route(tree: Tree, index: int) -> bool:
    task, none = tree.tasks[index], len(tree.tasks) - 1
    after, before = int64(task.job_next), int64(task.job_prev)
    if (after == none or start_from(tree, after, task.ect, task.hops + 1)) and (
        before == none or end_by(tree, before, task.lst)
    ):
        return True
    task.failures += 1
    return False


@inner_kernel
def _push_resource(tree: Tree, index: int) -> bool:
    """Order each pair that fits only one way, and pass the window on along the known orders."""
    task = tree.tasks[index]
    if task.option == OPEN:
        return True
    own = tree.options[task.option]
    resource = tree.resources[own.resource]
    resource.changed = 1
    for member in tree.members[resource.first : resource.first + resource.count]:
        option = tree.options[member]
        other, place = tree.tasks[option.task], int64(option.task)
        pair, reverse = tree.pairs[own.row + option.slot], tree.pairs[option.row + own.slot]
        if pair.order == 0 and place != index:
            if task.ect + pair.gap > other.lst:
                order(tree, option, own)
            elif other.ect + reverse.gap > task.lst:
                order(tree, own, option)
        fits = True
        if pair.order > 0:
            ready = later_by(tree, own.machine, task.ect, pair.gap)
            fits = start_from(tree, place, ready, task.hops + 1)
        elif pair.order < 0:
            fits = end_by(tree, place, earlier_by(tree, own.machine, task.lst, reverse.gap))
        if not fits:
            pair.failures = reverse.failures = pair.failures + 1
            task.failures += 1
            other.failures += 1
            return False
    return True


@inner_kernel
def order(tree: Tree, one: Records, other: Records) -> None:
    """Both are queued, so that each passes its window on to the other."""
    put_before(tree, one, other)
    if tree.tasks[one.task].ect + tree.pairs[one.row + other.slot].gap > tree.tasks[other.task].est:
        touch(tree, int64(one.task))
    if tree.tasks[one.task].lct + tree.pairs[one.row + other.slot].gap > tree.tasks[other.task].lst:
        touch(tree, int64(other.task))
