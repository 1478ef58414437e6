import numpy as np
from matplotlib.figure import Figure

from calanus.book import style
from calanus.book.plotted import plotted_numbers, unexplained

GRID = [[1, 2], [3, 4]]


def labels(figure, column):
    return plotted_numbers(figure).groupby("series")[column].first().to_dict()


def test_each_kind_of_plot_gives_back_its_numbers():
    figure = Figure()
    left, right = figure.subplots(1, 2)
    left.plot([1, 2], [3, 4], label="line")
    left.scatter([5], [6], c=[7], label="dots")
    left.plot([0], [0], gid="decoration")
    left.axhline(8, label="_threshold")
    figure.colorbar(right.pcolormesh([10, 20], [1, 2], GRID), label="mesh")
    right.bar([3], [9], width=2, label="bar")
    rows = plotted_numbers(figure).replace(np.nan, None).groupby(["panel", "series"])
    assert {key: points[["x", "y", "value"]].values.tolist() for key, points in rows} == {
        (1, "line"): [[1, 3, None], [2, 4, None]],
        (1, "dots"): [[5, 6, 7]],
        (1, "threshold"): [[None, 8, None], [None, 8, None]],
        (2, "mesh"): [[10, 1, 1], [20, 1, 2], [10, 2, 3], [20, 2, 4]],
        (2, "bar"): [[2, 0, None], [4, 9, None]],
    }


def test_groups_are_named_without_entering_the_legend():
    figure = Figure()
    ax = figure.subplots(subplot_kw={"xlabel": "x", "ylabel": "y"})
    ax.errorbar([1], [2], [0.5], capsize=2, label="_counts")
    ax.hist([1, 2, 2], label="_sizes")
    style.named(ax.boxplot([1, 2, 3]), "spread")
    style.named(ax.contour(GRID), "fitness")
    style.named(ax.stackplot([0, 1], GRID), "stages")
    assert set(plotted_numbers(figure).series) == {"counts", "sizes", "spread", "fitness", "stages"}
    assert ax.get_legend_handles_labels() == ([], [])
    assert unexplained(plotted_numbers(figure)) == []


def test_what_has_no_name_or_label_is_listed():
    figure = Figure()
    ax = figure.subplots(subplot_kw={"xlabel": "x"})
    ax.plot([1, 2], GRID)
    assert unexplained(plotted_numbers(figure)) == [
        "panel 1: 2 unnamed Line2D, the first of which starts at x = 1, y = 1",
        "panel 1: the y axis has no label",
    ]
    assert unexplained(plotted_numbers(Figure())) == []


def test_labels_come_from_shared_axes_and_the_figure_but_not_from_a_twin():
    figure = Figure()
    (a, b), (c, d) = figure.subplots(2, 2, sharey="row")
    twin = d.twinx()
    for name, ax in {"a": a, "b": b, "c": c, "d": d, "twin": twin}.items():
        ax.plot([0, 1], label=name)
    a.set_ylabel("Eggs")
    c.set_ylabel("Mass (µg)")
    style.month_axis(b)
    figure.supxlabel("Time (d)")
    assert list(labels(figure, "y_label").values()) == ["Eggs"] * 2 + ["Mass (µg)"] * 2 + [""]
    assert labels(figure, "x_label")["twin"] == "Time (d)"
    assert "days since 1 January" in labels(figure, "x_label")["b"]


def test_a_colour_takes_the_label_of_its_own_bar_and_categories_get_a_key():
    figure = Figure()
    for row, name in zip(figure.subplots(2, 2), ["Eggs", "Mass"], strict=True):
        meshes = [ax.pcolormesh(GRID, label=f"{name} {i}") for i, ax in enumerate(row)]
        figure.colorbar(meshes[1], ax=row, label=name)
    row[0].set_yticks([0.5, 1.5], ["C4", "C5"])
    assert list(labels(figure, "value_label").values()) == ["Eggs", "Eggs", "Mass", "Mass"]
    assert labels(figure, "y_label")["Mass 0"] == "[0.5 = C4; 1.5 = C5]"
