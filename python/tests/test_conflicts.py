"""Walks the manual's table of what cannot go with what, which a test of the library holds equal to its own."""

import ctypes
import re
from pathlib import Path

import numpy as np
import pytest

import viscount
from viscount import _native
from viscount._batch import Batch

TABLE = (Path(__file__).parents[2] / "docs/combinations.md").read_text()
PAIRS = [
    (subject, obstacle)
    for subjects, obstacles in re.findall(r"^\| (`[^|]*`) \| (`[^|]*`) \|", TABLE, re.MULTILINE)
    for subject in re.findall(r"\w+", subjects)
    for obstacle in re.findall(r"\w+", obstacles)
    if subject != "Eye"
]
WORDS = {
    "Heights": "cannot take heights",
    "Flat": "needs the walls' heights; add heights=FIELD, levels=FIELD or default_height=H",
    "OneWayWalls": "one-way walls; add one_way=closed",
    "Live": "a live scene",
    "PointRule": "rule=point",
    "Points": "points as targets",
    "Range": "a range",
    "Cone": "takes no cone",
    "NoSample": "needs a sample index",
    "NoCells": "an index that has cells",
}
AT = (2, 1)


def ask(traits, folder):
    scene = viscount.Scene(
        [[0, 0, 4, 0], [1, 2, 3, 3]],
        heights=3 if "Heights" in traits else None,
        blocking=["left", "both"] if "OneWayWalls" in traits else None,
    )
    source = viscount.LiveScene(scene) if "Live" in traits else scene
    rule = {"rule": "point"} if "PointRule" in traits else {}
    engines = traits & {"Expansion", "Sweep", "Painter", "Brute"}
    options = rule | {"engine": engines.pop().lower() if engines else None}
    options |= {"range": 5} if "Range" in traits else {"bearing": 0, "fov": 90} if "Cone" in traits else {}
    options |= {"points": [(1, 1)]} if "Points" in traits else {}

    def index(kind, **own):
        if source is scene and "Points" not in traits:
            return scene.build_index(kind, **rule, **own)
        # Python has no such call for a live scene or for points, but in C any source can be asked.
        return _native.call("index_build", source._asking(options), *_native.options({"kind": kind}), None, built.out)

    built = _native.Handle()
    questions = {
        "Isovist": lambda: source.isovist(AT, **options),
        "FirstHit": lambda: source.first_hit(AT, (0, 1)),
        "Sky": lambda: source.sky(AT, **options),
        "Route": lambda: source.route([AT, (3, 1)], **options),
        "Graph": source.graph,
        "Vga": lambda: source.vga([AT]),
        "Cover": lambda: source.cover([AT]),
        "Picture": lambda: source.render(folder / "view.svg", AT),
        "Sample": lambda: index("sample"),
        "RegionsLayout": lambda: index("sample", layout="regions"),
        "EverywhereLayout": lambda: index("sample", layout="walk", everywhere=True),
        "Partition": lambda: index("vsp"),
        "EstimatedCount": lambda: (scene if "NoSample" in traits else index("sample")).measure("estimate", AT),
        "Cells": lambda: index("lookup" if "NoCells" in traits else "vsp").cells(),
    }
    return next((questions[name] for name in traits & questions.keys()), lambda: source.count(AT, **options))()


@pytest.mark.parametrize(("subject", "obstacle"), PAIRS)
def test_python_and_c_refuse_each_row_and_take_its_subject_alone(subject, obstacle, tmp_path, monkeypatch):
    needs = {"Heights"} if subject == "Sky" and obstacle != "Live" else set()
    ask({subject, "Heights"} if subject == "Sky" else {subject}, tmp_path)

    refused = {subject, obstacle} | (set() if obstacle == "Flat" else needs)
    with pytest.raises(ValueError, match=re.escape(WORDS[obstacle])):
        ask(refused, tmp_path)

    # The same call again, to see the status that the C function gave: the two that the manual names.
    in_constructor = obstacle in ("Heights", "PointRule") and subject in ("PointRule", "Expansion", "Sweep", "Painter")
    monkeypatch.setattr(_native, "_EXCEPTIONS", {1: LookupError, 4: NotImplementedError})
    with pytest.raises(LookupError if in_constructor else NotImplementedError):
        ask(refused, tmp_path)


def test_the_calls_of_c_that_take_a_flat_scenes_walls_to_have_no_top_still_do(room):
    skies, observers = np.ones((1, 2)), Batch((1, 3), None, {})
    function = _native._library().viscount_sky_all
    assert function(room._root(), ctypes.byref(observers), None, ctypes.c_void_p(skies.ctypes.data)) == 0
    assert skies[0].tolist() == pytest.approx([0, 0], abs=1e-12)
    assert room.count((1, 3), eye=99) == room.count((1, 3))
