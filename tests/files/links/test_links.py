import json
import tracemalloc
import zlib
from base64 import urlsafe_b64encode
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import InputError
from engine.files.links import make_link, needs_store, open_link, open_query, packing
from engine.files.links.address import MAX_LINK_LENGTH, Kind, content_of, link_to, query_of
from engine.problems import problem_for
from engine.problems.solving import checked_result
from engine.samples import load_sample
from engine.schedule.plan import Plan
from engine.search.method import Solution

BASE = "https://shop.example/plan"
SAMPLES = [stem for variant in engine.VARIANTS for stem in problem_for(variant).samples]
SMALL = {"jobs": [{"name": "A", "m1": 3, "m2": 1}, {"name": "B", "m1": 1, "m2": 2}]}


def written_by_hand(content):
    payload = packing.pack(json.dumps({"kind": "schedules", **content}).encode())
    return f"{BASE}/availability?s={payload}"


def with_entries(*entries):
    return written_by_hand({"instance": SMALL, "results": entries})


def sealed(raw, version=1):
    body = urlsafe_b64encode(raw).decode().rstrip("=")
    return {"s": f"{version}.{body}.{packing._checksum(str(version), body)}"}


def small_link():
    instance = engine.from_dict(SMALL)
    return make_link(instance, [engine.solve(instance, order=["B", "A"])], BASE).url


@pytest.mark.parametrize("stem", SAMPLES)
def test_every_method_of_every_sample_travels(stem):
    instance = load_sample(stem)
    sent = engine.compare(instance, time_limit=0.1)
    link = make_link(instance, sent, BASE)
    shared = open_link(link.url)
    assert link.url.startswith(f"{BASE}/{instance.variant}?s=")
    assert shared.instance == instance
    for before, after in zip(sent, shared.results, strict=True):
        assert (after.method, after.exact_value) == (before.method, before.exact_value)
        assert after.operations == before.operations
        assert after.guarantee is None
        assert shared.claimed_bounds.get(after.method) == before.exact_bound


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_opening_runs_no_method(variant, monkeypatch):
    instance = load_sample(problem_for(variant).samples[0])
    sent = engine.solve(instance)
    url = make_link(instance, [sent], BASE).url
    monkeypatch.setattr(engine.Budget, "running", lambda _: pytest.fail("a method ran"))
    assert open_link(url).results[0].operations == sent.operations


def test_optimal_stays_the_senders_claim():
    shared = open_link(with_entries({"method": "exact", "sequence": [0, 1], "bound": "10"}))
    (result,) = shared.results
    assert (result.value, result.status, result.bound) == (10, "feasible", None)
    assert shared.claim(result) == "proven optimal"
    assert engine.solve(shared.instance).value == 8


def test_a_claim_that_the_link_itself_refutes_is_dropped():
    shared = open_link(
        with_entries(
            {"method": "exact", "sequence": [0, 1], "bound": "10"},
            {"method": "spt", "sequence": [1, 0], "bound": "15/2"},
        )
    )
    assert shared.claimed_bounds == {"spt": Fraction(15, 2)}
    assert shared.claim(shared.results[0]) is None


def test_a_claim_can_be_passed_on():
    shared = open_link(with_entries({"method": "exact", "sequence": [1, 0], "bound": "8"}))
    again = make_link(shared.instance, shared.results, BASE, shared.claimed_bounds)
    assert open_link(again.url).claimed_bounds == {"exact": 8}


def test_own_methods_waits_and_missing_schedules_travel_but_notes_do_not():
    instance = engine.from_dict(SMALL)
    problem = problem_for(instance.variant)
    waiting = Solution(Plan((1, 0), (0, 0, 5_500_000, 0)), notes=["Trust me."])
    sent = [
        engine.solve(instance, order=["A", "B"]),
        engine.solve(instance, lambda instance: instance.jobs[::-1]),
        checked_result(problem, instance, "waiting", waiting),
        checked_result(problem, instance, "nothing", Solution(None, notes=["Trust me."])),
    ]
    opened = open_link(make_link(instance, sent, BASE).url).results
    assert [(r.method, r.value) for r in opened] == [
        ("own_order", 10),
        ("<lambda>", 8),
        ("waiting", 12.5),
        ("nothing", None),
    ]
    assert all("Trust me." not in result.notes for result in opened)


def test_names_survive():
    names = ["J2", "J1", "J3", "007", "=1+1", "<b>é 工</b>", "a&s=b#c"]
    instance = engine.from_dict({"jobs": [{"name": n, "m1": 0.000001, "m2": 0} for n in names]})
    assert open_link(make_link(instance, [], BASE).url).instance == instance


def test_the_same_schedule_gives_the_same_link():
    instance = engine.from_dict(SMALL)
    result = engine.solve(instance, "spt")
    assert make_link(instance, [result]) == make_link(instance, [replace(result, seconds=9.0)])


def test_every_cut_and_every_changed_character_is_noticed():
    url = small_link()
    start = url.index("?s=") + 3
    for place in range(start, len(url)):
        changed = url[:place] + ("2" if url[place] != "2" else "3") + url[place + 1 :]
        for spoilt in (url[:place], changed, url[:place] + url[place + 1 :]):
            with pytest.raises(InputError, match="cut short or altered"):
                open_link(spoilt)


@pytest.mark.parametrize(
    "mangle",
    [
        lambda url: f"  {url}\n",
        lambda url: f"{url[:70]}\r\n {url[70:]}",
        lambda url: f"{url}).",
        lambda url: f"{url}&utm_source=mail#top",
        lambda url: url.replace(".", "%2E"),
    ],
)
def test_a_link_survives_mail_and_chat(mangle):
    assert open_link(mangle(small_link())).results[0].value == 8


@pytest.mark.parametrize(
    "entry",
    [
        {"sequence": [0, 0]},
        {"sequence": [0]},
        {"sequence": []},
        {"sequence": [0, 2]},
        {"sequence": [0, -1]},
        {"sequence": [0, True]},
        {"sequence": [0, 1], "starts": [0]},
        {"sequence": [0, 1], "starts": [0, 0, 0, 10**30]},
        {"sequence": [0, 1], "bound": "1/0"},
        {"sequence": [0, 1], "bound": "1e999999999"},
        {"sequence": [0, 1], "value": 1},
    ],
)
def test_a_schedule_that_does_not_fit_is_refused(entry):
    with pytest.raises(InputError, match="altered"):
        open_link(with_entries({"method": "exact", **entry}))


def test_other_messages():
    assert open_query({"embed": "true"}) is None
    with pytest.raises(InputError, match="not a whole share link"):
        open_link(f"{BASE}/jobs.csv")
    with pytest.raises(InputError, match="Upgrade twoshop"):
        open_query(sealed(b"anything", version=3))
    with pytest.raises(InputError, match=r"link's instance, job 1, m1: -1 is negative"):
        open_link(written_by_hand({"instance": {"jobs": [{"m1": -1, "m2": 1}]}, "results": []}))


@pytest.mark.parametrize("base", ["", "localhost:8501", "ftp://x", "http://", "http://x:port"])
def test_a_bad_base_address_is_refused(base):
    with pytest.raises(InputError, match="not a web address"):
        make_link(engine.from_dict(SMALL), [], base)


@pytest.mark.parametrize(
    ("base", "local"),
    [
        ("http://localhost:1/", True),
        ("http://127.0.0.1", True),
        ("http://[::1]", True),
        (BASE, False),
    ],
)
def test_a_local_link_says_so(base, local):
    link = make_link(engine.from_dict(SMALL), [], base)
    assert any("running at the other end" in note for note in link.notes) == local


def test_unpacking_is_bounded():
    query = sealed(zlib.compress(b" " * 40_000_000))
    tracemalloc.start()
    with pytest.raises(InputError, match="more than a link may"):
        open_query(query)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5_000_000


def test_the_work_of_opening_is_bounded():
    instance = {"jobs": [{"m1": 1, "m2": 1}] * 20_000}
    with pytest.raises(InputError, match="more than a link may"):
        open_link(written_by_hand({"instance": instance, "results": [{"method": "spt"}] * 10}))
    with pytest.raises(InputError, match="altered"):
        open_link(with_entries(*[{"method": "spt"}] * 65))
    with pytest.raises(InputError, match="altered"):
        open_query(sealed(zlib.compress(b"[" * 100_000)))


def test_what_is_short_but_heavy_is_stored_and_so_still_opens():
    instance = engine.from_dict({"jobs": [{"m1": 1, "m2": 1}] * 2000})
    nothing = engine.Result("availability", "spt")
    assert not make_link(instance, [nothing], BASE).stored
    link = make_link(instance, [nothing] * 40, BASE)
    assert link.stored
    assert len(open_link(link.url).results) == 40


def test_a_link_is_stored_just_past_the_length_limit():
    instance = engine.from_dict(SMALL)
    base = BASE + "x" * (MAX_LINK_LENGTH - len(make_link(instance, [], BASE).url))
    assert len(make_link(instance, [], base).url) == MAX_LINK_LENGTH
    assert not needs_store(instance, [], base)
    assert needs_store(instance, [], base + "x")
    link = make_link(instance, [], base + "x")
    assert link.stored
    assert "needs this server" in link.notes[0]
    assert open_link(link.url).instance == instance


def test_another_kind_of_content_has_its_own_links():
    kind = Kind("study")
    link = link_to(kind, {"seeds": [1, 2]}, f"{BASE}/studies")
    assert content_of(kind, query_of(link.url)) == {"seeds": [1, 2]}
    with pytest.raises(InputError, match="holds no schedules"):
        open_link(link.url)


def opens_or_is_refused(query):
    try:
        shared = open_query(query)
    except InputError as error:
        assert str(error).encode()
    else:
        assert shared.instance.jobs
        assert all(result.guarantee is None for result in shared.results)


@given(st.binary(), st.text())
def test_any_bytes_open_or_are_refused(raw, text):
    for query in ({"s": text}, {"id": text}, sealed(raw), sealed(zlib.compress(raw))):
        opens_or_is_refused(query)


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 12)
    | st.sampled_from([2**62 - 1, 2**63, 10**12, "\ud800", ""])
    | st.floats()
    | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=5,
)


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_any_change_to_the_content_opens_or_is_refused(variant):
    instance = load_sample(problem_for(variant).samples[0])
    url = make_link(instance, [engine.solve(instance)], BASE).url

    @settings(max_examples=120)
    @given(st.data())
    def change_one_value(data):
        content = node = packing.unpack(query_of(url)["s"], 10**6)
        entry = content["results"][0]
        if data.draw(st.booleans()):
            entry["starts"] = [0] * (len(entry["sequence"]) * data.draw(st.integers(1, 2)))
        while True:
            key = data.draw(st.sampled_from(list(node) if type(node) is dict else range(len(node))))
            if not isinstance(node[key], dict | list) or data.draw(st.integers(0, 5)) == 5:
                break
            node = node[key]
        node[key] = data.draw(JSON)
        opens_or_is_refused({"s": packing.pack(json.dumps(content).encode())})

    change_one_value()
