"""Undo and saving, for workspaces that stand for tabs of one browser."""

import pytest

import engine
from engine import InputError
from engine.files.plans.content import unpack_plan
from engine.files.plans.shelf import Shelf
from engine.samples import load_sample
from pages.ui.plans.keeper import Keeper
from pages.ui.runtime.workspace import Workspace
from tests.planning.shops import line

SHELF = Shelf("browser")


class Tab(Keeper):
    """Each action ends as a run of the page does."""

    def __init__(self, plan=None):
        super().__init__(Workspace("availability"))
        if plan:
            self.open(*SHELF.open(plan.slot.listing.id))
        self.run()

    def run(self):
        self.record()
        self.save(SHELF)
        return self

    def load(self, instance):
        self.work.load(instance)
        return self.run()

    def edit(self, **keys):
        self.work.accept(self.work.instance.changed(**keys))
        return self.run()

    def go(self, direction):
        self.step(direction)
        return self.run().work.instance


def stored():
    return {p.name: unpack_plan(SHELF.open(p.id)[1]).instance.unit for p in SHELF.plans()}


def orders(name="Orders"):
    return line(name=name)[0]


def test_a_visit_saves_nothing_and_samples_do_not_pile_up():
    tab = Tab()
    tab.work.tab = "Why"
    assert tab.run().slot.listing is None
    for stem in ("bakery_morning", "repair_bench"):
        tab.load(load_sample(stem))
    assert list(stored()) == [load_sample("repair_bench").name]
    assert tab.go(-1) == load_sample("bakery_morning")
    assert list(stored()) == [load_sample("bakery_morning").name]


def test_a_load_never_replaces_a_plan_that_was_worked_on():
    tab = Tab().load(orders()).load(orders().changed(unit="s"))
    assert stored() == {"Orders": "s"}
    tab.edit(unit="h").load(orders()).load(orders("Other"))
    assert stored() == {"Orders": "h", "Orders (2)": "min", "Other": "min"}
    Tab(tab).load(orders("Other"))
    assert "Other (2)" in stored()


def test_undo_and_redo_go_through_edits_and_loads_and_are_saved():
    tab = Tab().load(orders()).edit(unit="h").load(orders("Other"))
    assert [tab.go(-1).unit, tab.go(-1).unit] == ["h", "min"]
    assert stored() == {"Orders": "min", "Other": "min"}
    assert tab.go(-1) == load_sample("print_shop")
    assert not tab.can_step(-1)
    assert [tab.go(1).name, tab.go(1).unit] == ["Orders", "h"]
    tab.edit(unit="d")
    assert not tab.can_step(1)
    assert stored() == {"Orders": "d", "Other": "min"}


def test_a_plan_made_by_hand_follows_an_edit_and_can_be_undone():
    instance, result = line()
    tab = Tab().load(instance)
    tab.work.show_own(engine.move(instance, result, "D", position=1))
    tab.run().edit(downtime=[{"machine": "Saw", "start": 0, "end": 5}])
    first = Tab(tab).work.shown()[0].operations[0]
    assert (first.job, first.start) == ("D", 5)
    tab.go(-1)
    assert tab.work.shown()[0].operations[0].start == 0
    tab.go(-1)
    assert not tab.work.shown()


def test_a_wrong_entry_is_saved_with_its_message():
    tab = Tab().load(orders())
    tab.work.draft = {"jobs": [{"name": "A", "times": "soon"}]}
    tab.work.reject(InputError("not a time.", "job 1"))
    again = Tab(tab.run()).work
    assert (again.draft, str(again.error)) == (tab.work.draft, "job 1: not a time.")
    tab.go(-1)
    assert (tab.work.draft, tab.work.error) == (None, None)


@pytest.mark.parametrize("deleted", [False, True])
def test_the_second_tab_to_edit_gets_a_copy_and_is_told(deleted):
    one = Tab().load(orders())
    two = Tab(one)
    two.work.tab = "Why"
    two.run()
    assert not one.edit(unit="h").notice
    if deleted:
        SHELF.delete(one.slot.listing.id)
    two.work.tab = "Share"
    assert two.run().slot.outdated
    assert '"Orders, copy"' in two.edit(unit="s").notice
    assert stored() == {"Orders, copy": "s"} | ({} if deleted else {"Orders": "h"})


def test_a_failed_save_is_reported_and_made_up_for(monkeypatch):
    tab = Tab().load(orders())
    monkeypatch.setenv("TWOSHOP_STORE_MB", "0")
    jobs = [{"name": str(7**k % 10**30), "times": [k, 1]} for k in range(900)]
    assert "is full" in tab.edit(jobs=jobs, unit="h").failure
    assert stored() == {"Orders": "min"}
    monkeypatch.delenv("TWOSHOP_STORE_MB")
    assert not tab.run().failure
    assert stored() == {"Orders": "h"}
