# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A primer on *Calanus*
#
# *Calanus finmarchicus* is a copepod, a swimming crustacean the size of a grain of rice. It eats the
# phytoplankton of the North Atlantic's spring bloom, and stores much of that food as fat. Herring, young cod,
# seabirds and right whales all feed on it.
#
# The animal has two problems. Food is plentiful for only a few months of the year. And the food grows in the
# sunlit water near the surface, which is also where predators can see. Most of this book is about how a life
# cycle can solve both problems. This page gives the biology that the chapters assume.
#
# ## One life
#
# A copepod grows in stages, and moults (sheds its shell) between one stage and the next. An egg hatches into a
# larva called a nauplius. There are six naupliar stages, N1 to N6, and the animal starts to feed at N3. Five
# copepodite stages follow, C1 to C5, and then the adult, C6. Some papers write these as CI to CVI. Every stage is
# shorter in warmer water.

# %% tags=["hide-input"]
import numpy as np
from matplotlib.patches import Ellipse

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, belehradek_days
from calanus.book import Chapter, diagrams, style

chapter = Chapter("primer")

fig, ax = style.panels(height=2.1)
temperatures = [12, 8, 4]
for row, temperature in enumerate(temperatures):
    starts = belehradek_days(BELEHRADEK_TO_STAGE, temperature)
    colours = [style.STAGE_COLOURS[stage] for stage in STAGES[:-1]]
    names = [f"{stage} at {temperature} °C" for stage in STAGES[:-1]]
    ax.barh(row, np.diff(starts), 0.7, starts[:-1], color=colours, edgecolor="white", label=names)
for stage, start, end in zip(STAGES, starts, starts[1:], strict=False):
    ax.text(
        (start + end) / 2,
        row + 0.45,
        stage,
        ha="center",
        size=6.5,
        rotation=90 * (end - start < 3.2),
    )
ax.set_yticks(range(3), [f"{temperature} °C" for temperature in temperatures])
ax.set(xlabel="Days since the egg was laid", ylim=(-0.5, 3))
chapter.figure(
    fig,
    "stages",
    basis="exact",
    caption="Time in each stage with plenty of food, from the laboratory fit of Campbell et al. (2001).",
    alt="Three bars divided into twelve stages. The bar for 4 °C is more than twice as long as that for 12 °C.",
)
warm, cold = belehradek_days(BELEHRADEK_TO_STAGE[-1], np.array([12, 4]))
chapter.say(f"""
    An egg becomes an adult in {warm:.0f} days at 12 °C, and in {cold:.0f} days at 4 °C. Notice that C5 is the
    longest stage. That is when the animal stores most of its fat.
""")

# %% [markdown]
# ## One year
#
# At stage C5 the animal can go one of two ways. It can moult into an adult, lay eggs and so start another
# generation at once. Or it can store fat, sink some hundreds of metres, and spend the autumn and winter there
# without feeding. This resting state is called diapause, or dormancy. In late winter the animals end their
# diapause, swim up and become adults. The females spawn (lay their eggs) as the bloom begins.


# %% tags=["hide-input"]
def copepod(ax, x, y, size, colour, oil=0.0):
    """A copepod from above: body, tail and antennae, with an oil sac that fills part of it."""
    look = {"color": colour, "linewidth": 0.9, "gid": "decoration"}
    ax.add_patch(Ellipse((x, y), 0.8 * size, 2 * size, color=colour))
    ax.add_patch(
        Ellipse((x, y - 0.1 * size), 0.45 * size * oil, 1.4 * size * oil, color=style.YELLOW, lw=0)
    )
    sweep = np.linspace(-1.5, 1.5, 21)
    ax.plot(x + size * sweep, y + size * (0.9 - 0.35 * sweep**2), **look)
    ax.plot(
        x + size * np.array([0, 0, -0.2, 0, 0.2]),
        y - size * np.array([1, 1.5, 1.9, 1.5, 1.9]),
        **look,
    )


fig, ax = style.panels(height=3.9)
day = np.arange(366)
ax.imshow(
    np.linspace(0.05, 0.45, 50)[:, None],
    extent=(0, 365, -170, 0),
    cmap="Blues",
    vmin=0,
    vmax=1,
    gid="decoration",
)
bloom = 8 + 40 * np.exp(-(((day - 125) / 38) ** 2)) + 12 * np.exp(-(((day - 260) / 30) ** 2))
ax.fill_between(day, -bloom, color=style.FOOD, alpha=0.22, linewidth=0, label="food (a sketch)")
colour = style.STAGE_COLOURS
ax.plot(
    [103, 108, 104, 110],
    [-22, -25, -28, -19],
    "o",
    color=colour["egg"],
    ms=3.5,
    mec=style.INK,
    mew=0.3,
    gid="decoration",
)
for x, y, size, stage, oil, label in [
    (32, -130, 9, "dormant", 0.6, "Diapause ends"),
    (68, -26, 10, "female", 0.3, "Spawns"),
    (133, -24, 3.5, "nauplii", 0, "Nauplii"),
    (167, -24, 6, "copepodites", 0, "C1–C4"),
    (212, -26, 9, "C5", 1, "C5 stores fat"),
    (300, -26, 10, "female", 0.3, "Breeds at once"),
    (262, -130, 9, "dormant", 1, "Sinks"),
    (335, -130, 9, "dormant", 0.85, "Diapause"),
]:
    copepod(ax, x, y, size, colour[stage], oil)
    ax.text(x, -54 if y > -100 else -158, label, ha="center", size=8)
ax.text(106, -54, "Eggs", ha="center", size=8)
for start, end in [
    ((38, -115), (60, -60)),
    ((220, -60), (254, -115)),
    ((232, -28), (280, -28)),
    ((282, -132), (316, -132)),
]:
    ax.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": style.INK})
ax.set(ylim=(-170, 0), yticks=[-25, -130], yticklabels=["Surface", "Deep"])
style.month_axis(ax)
chapter.figure(
    fig,
    "life_cycle",
    basis="schematic",
    caption="""The annual cycle. Green is food and yellow is fat. Notice the two paths that lead from C5.
    The dates vary by months from place to place.""",
    alt="Copepods rise in late winter, spawn, grow through spring, then either breed at once or sink and enter diapause.",
)

# %% [markdown]
# ## Six models
#
# Nobody knows what makes a C5 enter diapause, or what makes it leave. Four of the book's models give rival answers.
# Two of them ask what a perfectly adapted animal *should* do: [Fiksen & Carlotti](life_history.py) and
# [Banas et al.](coltrane.py) Two ask what simple rule a real animal *could* follow: [Hind et al.](diapause_cues.py)
# and [Maps et al.](lipid_dormancy.py) The last two models come from one thesis, and are about predators. One asks how
# [predators and prey evolve together](coevolution.py), and the other whether
# [herring caused a decline of *Calanus*](gulf_of_maine.py).

# %% tags=["hide-input"]
fig, ax = style.panels(height=3.5)
diagrams.canvas(ax, 12, 6)
columns = {
    (2, "What should it do?", style.BLUE): [
        "Fiksen & Carlotti 1998\nthe best choice in every\nstate, day and night",
        "Banas et al. 2016\ndiapause when foraging\ndoes not pay",
    ],
    (6, "What rule does it follow?", style.GREEN): [
        "Hind et al. 2000\ndaylength, food\nor an inner clock",
        "Maps et al. 2010\ndormant when fat,\nactive again when lean",
    ],
    (10, "What do predators do?", style.ORANGE): [
        "Thesis, Chapter 1\ndefence and attack\nevolve together",
        "Thesis, Chapter 2\ndid herring or food\ncause the decline?",
    ],
}
ocean = diagrams.box(ax, 4, 0.5, "All four, tested on the same counts", style.PURPLE)
for (x, question, colour), models in columns.items():
    ax.fill_between([x - 1.9, x + 1.9], 1.7, 6, color=colour, alpha=0.05, lw=0, gid="decoration")
    ax.text(x, 5.6, question, ha="center", weight="bold")
    for y, text in zip([4.4, 2.6], models, strict=True):
        diagrams.box(ax, x, y, text, colour)
    if x < 8:
        diagrams.arrow(ax, ax.text(x, 1.7, ""), ocean)
chapter.figure(
    fig,
    "models",
    basis="schematic",
    caption="How the six models relate. Notice that only the four life-cycle models can be compared with each other.",
    alt="Three columns of two models each. The first two columns lead to a box that says that all four are tested on the same counts.",
)

# %% [markdown]
# You can read the six chapters in any order. After them, we
# [test the four life-cycle models against counts of animals](one_ocean.py). The [glossary](glossary.md) explains the terms.
