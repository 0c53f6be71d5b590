"""The same jobs as another problem, on other machines, or fewer of them."""

from typing import Any

from engine.base.errors import InputError
from engine.files.reading.options import ReadOptions, find_all
from engine.files.reading.outcome import Account, Choice
from engine.problems import problem_for

Data = dict[str, Any]


def keys_of(variant: str) -> set[str]:
    return set(problem_for(variant).instance_type.model_fields)


def _plain(job: Data) -> Data:
    return {"m1": job["m1"], "m2": job["m2"]}


def _ranged(job: Data) -> Data:
    return {"m1": [job["m1"]] * 2, "m2": [job["m2"]] * 2}


def _routed(job: Data) -> Data:
    return {"operations": [{"machine": str(m), "time": job[f"m{m}"]} for m in (1, 2)]}


_FROM_TWO_TIMES = {"interval": _ranged, "two_job": _routed}


def convert(data: Data, variant: str, account: Account) -> Data:
    """Valid `data` as another problem's. What that problem lacks is left out, with a note."""
    source = data["variant"]
    if variant == source:
        return data
    if source in _FROM_TWO_TIMES:
        raise InputError(
            f'the file is for "{source}", and its jobs have no two plain times for "{variant}". '
            f"Read it as {source} (--variant {source})."
        )
    reshape = _FROM_TWO_TIMES.get(variant, _plain)
    kept = {key: value for key, value in data.items() if key in keys_of(variant)}
    lost = [key for key, value in data.items() if key not in kept and value]
    lost += ["weights"] * any("weight" in job for job in data["jobs"])
    if lost:
        account.note(f'Left out what "{variant}" has no use for: {", ".join(lost)}.')
    jobs = [{"name": job.get("name", ""), **reshape(job)} for job in data["jobs"]]
    return {**kept, "variant": variant, "jobs": jobs}


def order_machines(data: Data, picks: Any, account: Account) -> Data:
    """Valid `data` with its two machines as picked: kept, or swapped."""
    if "m1" not in data["jobs"][0]:
        raise InputError(
            "each job has its own route, which stays whole. Leave it out.", "--machines"
        )
    if account.pick_machines(["m1", "m2"], picks) == [0, 1]:
        return data
    swapped = {**data, "jobs": [{**job, "m1": job["m2"], "m2": job["m1"]} for job in data["jobs"]]}
    if "downtime" in data:
        swapped["downtime"] = [{**w, "machine": 3 - w["machine"]} for w in data["downtime"]]
    return without_optimum(swapped, account)


def without_optimum(data: Data, account: Account) -> Data:
    """A stated optimum holds only for the instance as it was."""
    if "optimum" in data:
        account.note("Left out the file's optimum, since the instance has changed.")
    return {key: value for key, value in data.items() if key != "optimum"}


def pick_jobs(data: Data, options: ReadOptions, account: Account) -> Data:
    """Exactly two jobs for a two-job shop; for the other problems, any that the user picked."""
    jobs, routed = data.get("jobs"), data["variant"] == "two_job"
    if not isinstance(jobs, list) or not all(isinstance(job, dict) for job in jobs):
        return data  # The instance's own checks say what is wrong.
    if options.pick_jobs is None and (not routed or len(jobs) <= 2):
        return data
    names = [str(job.get("name") or f"J{place}") for place, job in enumerate(jobs, 1)]
    if routed:
        picked = account.pick(
            Choice("pick_jobs", "Which two jobs?", names, 2), options.pick_jobs, "job"
        )
    else:
        picked = find_all(options.pick_jobs, names, "pick_jobs", "job")
        account.note(f"Used {len(picked):,} of the {len(jobs):,} jobs.")
    chosen = [{**jobs[place], "name": names[place]} for place in picked]
    return without_optimum({**data, "jobs": chosen}, account)
