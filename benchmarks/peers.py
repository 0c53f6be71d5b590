"""The peers, HiGHS and PyJobShop. Each is imported on use; see `measure.in_child`."""

import math
import time

from benchmarks.measure import CORES, Outcome


def highs_model():
    """An empty, silent `highspy.Highs` that proves optimality in full."""
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", CORES)
    model.setOptionValue("mip_rel_gap", 0.0)
    return model


def solve_highs(model, time_limit, whole_values=True):
    """Minimise the model's objective. Where all values are whole, a gap below 1 is a proof."""
    import highspy

    model.setOptionValue("time_limit", float(time_limit))
    if whole_values:
        model.setOptionValue("mip_abs_gap", 0.99)
    began = time.perf_counter()
    model.run()
    seconds, info = time.perf_counter() - began, model.getInfo()
    value = info.objective_function_value
    if not math.isfinite(value):
        value = None
    elif whole_values:
        value = round(value)
    proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Outcome(value, info.mip_dual_bound, seconds, proven)


def solve_pyjobshop(model, time_limit):
    from pyjobshop import SolveStatus

    result = model.solve("ortools", time_limit, display=False, num_workers=CORES)
    value = result.objective if math.isfinite(result.objective) else None
    return Outcome(value, result.lower_bound, result.runtime, result.status == SolveStatus.OPTIMAL)


def pyjobshop_flow_shop(instance, time_limit):
    """PyJobShop on an availability instance with whole times, for either objective.

    It can model a machine that loses no work at any window, or all of it at every window.
    """
    from pyjobshop import Model

    shop, model = instance.shop, Model()
    machines, resumes = [], []
    for down in (shop.down1, shop.down2):
        resumes.append(shop.resumable(down))
        if not resumes[-1] and instance.redo != 1 and down.crossable.any():
            raise ValueError("PyJobShop cannot model an operation that loses part of its work")
        breaks = zip(_whole(shop, down.starts), _whole(shop, down.ends), strict=True)
        machines.append(model.add_machine(breaks=list(breaks)))
    for times in zip(_whole(shop, shop.first), _whole(shop, shop.second), strict=True):
        job = model.add_job()
        tasks = [model.add_task(job, allow_breaks=resume) for resume in resumes]
        for task, machine, duration in zip(tasks, machines, times, strict=True):
            model.add_mode(task, machine, duration)
        model.add_end_before_start(*tasks)
    # Otherwise one order is optimal anyway, and the constraint would only slow the peer down.
    if not resumes[0]:
        model.add_same_sequence(*machines)
    if instance.objective == "makespan":
        model.set_objective(weight_makespan=1)
    else:
        model.set_objective(weight_total_flow_time=1)
    return solve_pyjobshop(model, time_limit)


def _whole(shop, grains):
    times = [shop.in_units(count) for count in grains]
    if any(time.denominator != 1 for time in times):
        raise ValueError("PyJobShop needs whole times")
    return [int(time) for time in times]
