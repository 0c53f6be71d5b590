import json
from copy import deepcopy
from random import Random

import pytest

import engine
from engine import InputError, make_link, open_link
from engine.files.links.address import kind_of, query_of
from engine.files.links.packing import pack, unpack
from tests.planning.shops import WEEK, job_shop, random_plan

ODD = [None, True, -1, 0, 1, 7, 2**62, 10**30, 0.5, "", "Saw", "9999-12-31", "0001-01-01", [], {}]


def by_hand():
    """Choices, copies, maintenance, a calendar, pins, a past and a move, all in one plan."""
    instance, result = job_shop(
        calendar=WEEK | {"holidays": "DE-BY", "closed": ["2027-01-05"]},
        machines=[{"name": "Saw", "count": 2}],
        maintenance=[{"machine": "Mill", "duration": 5, "earliest": 25, "latest": "2027-01-08"}],
        setups=[{"machine": "Mill", "time": 2}],
    )
    instance, result = engine.plan_again(instance, result, "2027-01-04T08:05")
    result = engine.move(instance, result, "C", step=2, machine="Mill")
    instance = engine.pin(instance, result, "C")
    return instance, engine.carry_over(result, instance)


def content_of(url):
    return unpack(query_of(url)["s"], 2**20)


def url_of(content):
    return f"http://localhost/?s={pack(json.dumps(content).encode(), 2)}"


def test_a_link_carries_pins_and_a_plan_made_by_hand():
    instance, result = by_hand()
    url = make_link(instance, [result]).url
    assert "/job_shop?s=2." in url
    assert kind_of(query_of(url)) == "schedules"
    for address in (url, url.replace("/job_shop?", "/?"), url.replace("/job_shop?", "?")):
        shared = open_link(address)
        assert shared.instance == instance
        assert shared.results[0].to_dict() == result.to_dict()


def test_random_shops_come_back_from_their_links():
    for seed in range(80):
        _, instance, result = random_plan(seed)
        shared = open_link(make_link(instance, [result]).url)
        assert shared.instance == instance
        for key in ("operations", "maintenance", "value"):
            assert shared.results[0].to_dict().get(key) == result.to_dict().get(key)


@pytest.mark.parametrize(
    "change",
    [
        {"resources": [0] * 6},
        {"resources": [99] * 6},
        {"resources": [0]},
        {"maintenance": []},
        {"maintenance": [0]},
        {"maintenance": [2**61]},
        {"starts": [2**61] * 6},
        {"sequence": [2, 2, 1, 1, 0, 0]},
        {"sequence": [0] * 6},
    ],
)
def test_an_altered_plan_is_refused(change):
    instance, result = by_hand()
    content = content_of(make_link(instance, [result]).url)
    content["results"][0] |= change
    with pytest.raises(InputError, match=r"altered"):
        open_link(url_of(content))


def _places(value):
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _places(value[key])


def altered(content, random):
    """A copy in which one value is odd, is another of its values, or is gone."""
    places = list(_places(content := deepcopy(content)))
    (holder, key), (other, other_key) = random.choice(places), random.choice(places)
    holder[key] = random.choice(ODD) if random.random() < 0.7 else deepcopy(other[other_key])
    if random.random() < 0.1:
        del holder[key]
    return content


def test_any_altered_value_gives_a_checked_plan_or_a_message():
    instance, result = by_hand()
    original, random, refused = content_of(make_link(instance, [result]).url), Random(0), 0
    for _ in range(400):
        try:
            shared = open_link(url_of(altered(original, random)))
        except InputError:
            refused += 1
        else:
            assert all(result.exact_bound is None for result in shared.results)
    assert 200 < refused < 400
