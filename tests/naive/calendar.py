"""Calendars minute by minute, with Berlin's summer time of 2027 spelt out. It imports no engine.

`undated` turns a shop with a calendar into one with numbers and windows, for tests.naive.shop.
"""

from datetime import datetime, timedelta
from fractions import Fraction
from functools import cache
from itertools import groupby

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MINUTE = timedelta(minutes=1)
SUMMER = (datetime(2027, 3, 28, 1), datetime(2027, 10, 31, 1))  # in UTC
BAVARIAN_HOLIDAYS = ("2027-03-26", "2027-03-29", "2027-11-01")  # those near the changes
LONGEST_PLAN = timedelta(days=16)


@cache
def wall_times(start, timezone):
    """What the clocks show at each minute from the start on."""
    first = datetime.fromisoformat(start)
    if timezone is None:
        return [first + k * MINUTE for k in range(LONGEST_PLAN // MINUTE)]
    assert timezone == "Europe/Berlin"
    utc = (first + (k - 180) * MINUTE for k in range(LONGEST_PLAN // MINUTE))
    walls = [t + timedelta(hours=2 if SUMMER[0] <= t < SUMMER[1] else 1) for t in utc]
    return walls[walls.index(first) :]


@cache
def _working_minutes(start, timezone, shifts, closed):
    def works(wall):
        for days_back in (0, 1):
            minute = wall.hour * 60 + wall.minute + 1440 * days_back
            for days, first, last in shifts:
                if first <= minute < (last if last > first else last + 1440):
                    day = wall.date() - timedelta(days=days_back)
                    if DAYS[day.weekday()] in days and day.isoformat() not in closed:
                        return True
        return False

    # In the hour that comes twice, no shift starts or ends a second time.
    latest, minutes = datetime.min, []
    for wall in wall_times(start, timezone):
        latest = max(latest, wall)
        minutes.append(works(latest))
    return minutes


def working_minutes(calendar, machine):
    own = {} if isinstance(machine, str) else machine
    shifts = own.get("shifts", calendar.get("shifts")) or [{"from": "00:00", "to": "24:00"}]
    rule = tuple(
        (tuple(s.get("days", DAYS)), *(int(s[k][:2]) * 60 + int(s[k][3:]) for k in ("from", "to")))
        for s in shifts
    )
    closed = (*calendar.get("closed", ()), *BAVARIAN_HOLIDAYS * ("holidays" in calendar))
    return _working_minutes(calendar["start"], calendar.get("timezone"), rule, closed)


def undated(data):
    calendar, per_unit = data["calendar"], {"min": 1, "h": 60}[data["unit"]]
    walls = wall_times(calendar["start"], calendar.get("timezone"))

    def number(minutes):
        return minutes // per_unit if minutes % per_unit == 0 else Fraction(minutes, per_unit)

    def plain(entry):
        entry = dict(entry)
        for key in entry.keys() & {"release", "due", "start", "end", "earliest", "latest"}:
            if isinstance(text := entry[key], str):
                wall = datetime.fromisoformat(text) + timedelta(key == "due" and "T" not in text)
                if wall >= walls[0]:
                    entry[key] = number(walls.index(wall))
                else:
                    entry[key] = number((wall - walls[0]) // MINUTE) if key == "due" else 0
        return entry

    shop = {k: list(map(plain, data.get(k, ()))) for k in ("jobs", "downtime", "maintenance")}
    for machine in data["machines"]:
        name, now = machine if isinstance(machine, str) else machine["name"], 0
        for works, minutes in groupby(working_minutes(calendar, machine)):
            start, now = now, now + len(list(minutes))
            if not works:
                window = {"start": number(start), "end": number(now), "redo": 0}
                shop["downtime"].append({"machine": name, **window})
    return {**data, **shop}


def ends_by_the_minute(calendar, machine, times):
    """The minute at which each of these jobs ends, one after the other on one machine."""
    minutes, ends = enumerate(working_minutes(calendar, machine), 1), []
    for left in times:
        while left:
            minute, works = next(minutes)
            left -= works
        ends.append(minute)
    return ends


STARTS = ("2027-03-25T10:00", "2027-03-27T23:00", "2027-10-29T05:00", "2027-10-30T22:00")
WEEKS = (
    [],
    [{"days": DAYS[:6], "from": "08:00", "to": "12:00"}, {"from": "13:00", "to": "02:00"}],
    [{"from": "18:00", "to": "08:00"}],
    [{"days": DAYS[:5], "from": "06:00", "to": "22:00"}, {"from": "22:00", "to": "03:00"}],
)


def with_calendar(random, data):
    """The shop in hours, across a change of the clocks, with some of its numbers as dates."""
    start, timezone = random.choice(STARTS), random.choice(("Europe/Berlin", "Europe/Berlin", None))
    calendar = {"start": start, "shifts": random.choice(WEEKS)}
    calendar |= {"timezone": timezone} if timezone else {}
    calendar |= random.choice(({}, {"holidays": "DE-BY"}, {"closed": ["2027-03-27", "2027-10-31"]}))
    walls = wall_times(start, timezone)

    def dated(entry, *keys):
        chosen = (key for key in keys if key in entry and random.random() < 0.5)
        hours = ((key, entry[key] * 60) for key in chosen)
        # A time that comes twice would be read as the first.
        return entry | {k: walls[m].isoformat() for k, m in hours if walls[m] != walls[m - 60]}

    jobs = [dated(job, "release", "due") for job in data["jobs"]]
    if random.random() < 0.4:
        day = walls[0].date() + timedelta(random.randint(-2, 2))
        random.choice(jobs)[random.choice(("due", "due", "release"))] = day.isoformat()
    machines = [{"name": m} if isinstance(m, str) else m for m in data["machines"]]
    machines[-1] = machines[-1] | random.choice(({}, {"shifts": random.choice(WEEKS)}))
    downtime = [dated(window, "start", "end") for window in data["downtime"]]
    keys = {"calendar": calendar, "jobs": jobs, "machines": machines, "downtime": downtime}
    return {**data, "unit": "h", **keys}
