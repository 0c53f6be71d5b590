"""What keeps a shop from having any plan. Each error names the job or machine, and a remedy."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise

from engine.base.errors import InputError, quoted
from engine.model.expansion import stops_until
from engine.model.maintenance import NoRoomError, first_fit, fitted
from engine.model.shop import Choice, Job, Machine, Shop, Step
from engine.model.stops import UNSPLITTABLE, Stop
from engine.model.wording import length_words, moment_words

_WEEKS_IN_TEN_YEARS = 524


def workable(shop: Shop) -> Shop:
    """The shop without the choices of a machine that could never do the step.

    Raises InputError if that leaves a step with none, or if the work takes more than ten years.
    """
    if shop.clock is None:
        return shop
    room = _Room(shop)
    jobs = tuple(
        job._replace(steps=tuple(room.usable(place, job, step) for step in job.steps))
        for place, job in enumerate(shop.jobs)
    )
    usable = shop if jobs == shop.jobs else replace(shop, jobs=jobs)
    _limit_loads(usable, shop.clock.week)
    return usable


class _Room:
    """How long a piece of work each machine of a shop with a calendar can take."""

    def __init__(self, shop: Shop) -> None:
        assert shop.clock is not None
        self._shop, self._limit = shop, shop.clock.limit
        self._longest = cache(self._longest_after)

    def usable(self, place: int, job: Job, step: Step) -> Step:
        if step.release > self._limit:
            raise InputError(
                f"it cannot start before {moment_words(self._shop, step.release)}, and a plan "
                "ends within ten years. Correct the date, or the calendar's start.",
                location=("jobs", place),
            )
        choices = tuple(choice for choice in step.choices if self._fits(step, choice))
        if not choices:
            raise self._refusal(place, job, step)
        return step if len(choices) == len(step.choices) else step._replace(choices=choices)

    def _fits(self, step: Step, choice: Choice) -> bool:
        shifts = self._shop.machines[choice.machine].shifts
        if shifts is None or not choice.time:
            return True
        if step.redo != UNSPLITTABLE:
            return shifts.longest_stretch > 0
        # One night a year is longer, when the clocks go back.
        return choice.time <= shifts.longest_stretch or choice.time <= self._longest(
            choice.machine, step.release
        )

    def _longest_after(self, machine: int, release: int) -> int:
        stops = (Stop(0, 0), *stops_until(self._shop.machines[machine], self._limit))
        return max((b.start - max(a.end, release) for a, b in pairwise(stops)), default=self._limit)

    def _refusal(self, place: int, job: Job, step: Step) -> InputError:
        shop, (index, time) = self._shop, step.choices[0]
        machine = shop.machines[index]
        assert machine.shifts is not None
        if not (longest := machine.shifts.longest_stretch):
            return InputError(
                f"{quoted(machine.name)} never works, but job {quoted(job.name)} needs it. Give "
                "the machine a shift on at least one day.",
                location=("machines", index),
            )
        return InputError(
            f"step {step.number} takes {length_words(shop, time)} on {quoted(machine.name)} and "
            f"may not be split, but the longest shift there has {length_words(shop, longest)}. "
            "Let the job be split, make it smaller, or lengthen a shift.",
            location=("jobs", place),
        )


def _limit_loads(shop: Shop, week: int) -> None:
    loads = Counter[int]()
    for step in shop.steps:
        if len(step.choices) == 1:
            loads[step.choices[0].machine] += step.choices[0].time
    for index, load in loads.items():
        machine = shop.machines[index]
        hours = machine.shifts.ticks_a_week if machine.shifts else week
        # The margin is for the hours that changes of the clocks may add.
        if load > machine.count * (hours * _WEEKS_IN_TEN_YEARS + week // 10):
            raise InputError(
                f"the plan would run past ten years: {quoted(machine.name)} has "
                f"{length_words(shop, load)} of work, and {length_words(shop, hours)} a week to "
                "do it in. Check the unit and the quantities, or add shifts.",
                location=("machines", index),
            )


def check_maintenance(shop: Shop) -> None:
    """Raises InputError unless all tasks of maintenance fit together."""
    for place, task in enumerate(shop.maintenance):
        if first_fit(shop, task) is None:
            machine, location = shop.machines[task.machine], ("maintenance", place)
            short = task.latest - task.earliest < task.duration
            raise InputError(
                f"{length_words(shop, task.duration)} on {quoted(machine.name)} fit nowhere "
                f"between {moment_words(shop, task.earliest)} and "
                f"{moment_words(shop, task.latest)}{'' if short else _in_the_way(machine)}. "
                "Shorten the maintenance, or widen its range.",
                location=location,
            )
    try:
        fitted(shop, shop.maintenance)
    except NoRoomError as crowded:
        places = sorted(crowded.tasks)
        listed = ", ".join(str(place + 1) for place in places[:10]) + ", …" * (len(places) > 10)
        name = quoted(shop.machines[shop.maintenance[places[0]].machine].name)
        fault = "there is no room" if crowded.proven else "no room was found"
        raise InputError(
            f"{fault} on {name} for all of the tasks {listed}. Shorten one, or widen its range.",
            location=("maintenance", places[-1]),
        ) from None


def _in_the_way(machine: Machine) -> str:
    stops = "inside a shift and clear of downtime" if machine.shifts else "clear of downtime"
    return f", in one piece {stops}"
