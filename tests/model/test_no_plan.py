"""When there is no plan, the message names the job or machine, and a remedy."""

import pytest

import engine
from tests.model.test_calendar import WEEK

DOORS = {"name": "Doors", "times": [30, 60]}
SHELF = {"name": "Shelf", "times": [20, None]}
LINE = {"format": 2, "unit": "min", "calendar": WEEK, "machines": ["Saw", "Paint"]}
LINE |= {"jobs": [DOORS, SHELF]}
EITHER = [{"machine": "Saw", "time": 500}, {"machine": "Paint", "time": 600}]
SHOP = LINE | {"variant": "job_shop"}
SHOP |= {"jobs": [{"name": "Doors", "operations": [EITHER[0], {"choices": EITHER}]}]}
NEVER = {"name": "Paint", "shifts": [{"days": [], "from": "08:00", "to": "16:00"}]}


def calendar(**keys):
    return {"calendar": WEEK | keys}


def doors(**keys):
    return {"jobs": [DOORS | keys, SHELF]}


def tasks(*durations, latest="2027-01-04T16:00"):
    return {"maintenance": [{"machine": "Saw", "duration": d, "latest": latest} for d in durations]}


def pin(**keys):
    return {"pins": [{"job": "Doors", "step": 1, "start": 0} | keys]}


def down(start, end):
    return {"downtime": [{"machine": "Saw", "start": start, "end": end}]}


REFUSED = [
    (doors(quantity=9, splittable=False), 'Doors.*540 min on "Paint".*480 min. Let the job'),
    ({"machines": ["Saw", NEVER]}, '"Paint" never works.*"Doors".*Give'),
    ({"jobs": [DOORS | {"position": 2}, SHELF | {"position": -1}]}, '"Doors" and "Shelf" both'),
    (tasks(481, latest="2036-01-01"), '481 min on "Saw" fit nowhere.*inside a shift.*Shorten'),
    (tasks(60, latest="2026-01-01"), "fit nowhere"),
    (tasks(200, 200, 200), 'no room on "Saw" for all of the tasks 1, 2, 3'),
    (tasks(*range(241, 271), latest="2027-02-12"), 'on "Saw" for all of the tasks'),
    (calendar(timezone="Berlin"), 'timezone: .*Did you mean "Europe/Berlin"'),
    (calendar(timezone="../etc"), "no time zone"),
    (calendar(holidays="DE-XX"), "no region.*DE-BY"),
    (calendar(holidays="Germny"), 'Did you mean "DE"'),
    (calendar(shifts=[{"from": "08:00", "to": "25:00"}]), 'shift 1, to: .*no time of day "25:00"'),
    (calendar(shifts=[{"days": ["Mox"], "from": "8:00", "to": "9:00"}]), 'no day "Mox"'),
    (calendar(start="2027-03-28T02:30"), "calendar, start: .*does not exist in Europe/Berlin"),
    (calendar(start="9999-12-31"), "after the year"),
    (doors(release="2027-03-28T02:30"), 'job 1 \\("Doors"\\), release: .*clocks skip it'),
    (doors(due="2027-01-04T24:30"), 'no time of day "24:30"'),
    (doors(due="2027-02-30"), "no day"),
    (doors(due="5.1.2027"), 'not a date. Write it as "2027-01-04"'),
    (doors(due="2027-01-05") | {"calendar": None}, "due: .*there is no calendar"),
    (doors(due="2027-01-05T08:00Z") | calendar(timezone=None), "no time zone"),
    ({"machines": ["Saw", NEVER], "calendar": None}, "shifts need a calendar"),
    ({"unit": "pieces"}, 'unit: "pieces" is not a unit of time'),
    (down("2027-01-05", 60), "before it starts"),
    (doors(quantity=100_000), 'past ten years: "Saw" has 3,000,020 min of work'),
    (doors(release="2040-01-01"), "Doors.*within ten years"),
    (pin(job="Dors"), 'pin 1, job: .*Did you mean "Doors"'),
    (pin(step=3), "has 2 steps"),
    (pin(job="Shelf", step=2), "is skipped"),
    (pin(machine="Paint"), 'does not run on "Paint". Use "Saw"'),
    (pin(machine="Oven"), "no machine"),
    (pin(copy=2), "Use a copy from 1 to 1"),
    (pin(start="2027-01-01"), "cannot start before Mon 4 Jan, 08:00"),
    (pin() | doors(release=5, position=1), "cannot start before Mon 4 Jan, 08:05"),
    (pin(), 'need a position, but job "Doors" has none'),
    (pin() | doors(position=2), "but 1 is free"),
    ({"pins": pin()["pins"] * 2} | doors(position=1), "pinned twice"),
    (SHOP | pin(step=2), 'Name one: "Saw" or "Paint"'),
]


@pytest.mark.parametrize(("keys", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_the_instance_is_refused(keys, message):
    with pytest.raises(engine.InputError, match=message) as refusal:
        engine.from_dict(LINE | keys)
    assert refusal.value.location


@pytest.mark.parametrize("method", ["given", "edd", "exact"])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (LINE | down(0, "2040-01-01"), 'past ten years: job ".*" is not done on "Saw"'),
        (SHOP | down(0, "2040-01-01"), 'past ten years: job "Doors" is not done on "Saw"'),
        (LINE | doors(position=1) | pin(start="2027-01-04T20:00"), '"Doors".*remove a pin'),
        (SHOP | pin(start="2027-01-04T20:00"), '"Doors".*Mon 4 Jan, 20:00.*remove a pin'),
        (LINE | doors(position=1) | pin() | tasks(480), "pin"),
    ],
)
def test_solving_says_why(data, message, method):
    with pytest.raises(engine.InputError, match=message):
        engine.solve(engine.from_dict(data), method, 1)


def test_a_machine_that_cannot_do_a_step_is_no_choice_for_it():
    long_day = {"name": "Paint", "shifts": [{"from": "08:00", "to": "20:00"}]}
    job = {"splittable": False, "operations": [{"choices": EITHER}]}
    instance = engine.from_dict(SHOP | {"machines": ["Saw", long_day], "jobs": [job]})
    results = [r for r in engine.compare(instance, 0.02) if r.plan]
    assert {result.operations[0].machine for result in results} == {"Paint"}
