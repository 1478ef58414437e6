import numpy as np
from matplotlib.figure import Figure

from calanus.book.plotted import plotted_numbers


def test_each_kind_of_plot_gives_back_its_numbers():
    figure = Figure()
    left, right = figure.subplots(1, 2)
    left.plot([1, 2], [3, 4], label="line")
    left.scatter([5], [6], c=[7], label="dots")
    left.plot([0], [0], gid="decoration")
    figure.colorbar(right.pcolormesh([10, 20], [1, 2], [[1, 2], [3, 4]], label="mesh"))
    right.bar([3], [9], width=2)
    rows = plotted_numbers(figure).replace(np.nan, None).groupby(["panel", "series"])
    assert {key: points[["x", "y", "value"]].values.tolist() for key, points in rows} == {
        (1, "line"): [[1, 3, None], [2, 4, None]],
        (1, "dots"): [[5, 6, 7]],
        (2, "mesh"): [[10, 1, 1], [20, 1, 2], [10, 2, 3], [20, 2, 4]],
        (2, "Rectangle"): [[2, 0, None], [4, 9, None]],
    }
