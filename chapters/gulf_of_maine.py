# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Did herring or food thin the Gulf of Maine's copepods?
#
# *Chapter 2 of an undated thesis, attributed to R. Tien: top-down and bottom-up control*
#
# In the 1990s the young stages of *Calanus finmarchicus* became more common in the Gulf of Maine. Yet the late
# stages, on which right whales feed, became scarce at the surface. Did the recovering herring eat them? Or did
# better food let more of them store fat and sink into diapause, out of the survey's reach?
#
# **Something removed more of them in the 1990s, but this survey cannot say what.** The thesis fits nine versions of
# one small model, and finds that both herring and food mattered. In our fits to the same survey,
# the same version wins. But small choices in handling the data can make it lose, and a plain sine wave fits better
# than any of the nine. You need the [primer](primer.py),
# logarithms, and the idea of a differential equation. These are the thesis's conclusions, and what happened when
# we tested them:

# %% tags=["parameters"]
early_average = "arithmetic"  # the monthly mean of C1–C4; or "geometric"
late_average = "geometric"  # the monthly mean of C5–C6; or "arithmetic"
food_curve = "spline"  # the curve through the food; or "log_spline", "linear" or "harmonics"
mortality_exponent = 7.0  # z; 1 gives Eq 2.4 as it is printed
printed_herring = False  # True takes the text's number of herring for the 1980s
resamples = 100  # how many times the survey's years are drawn again
other_settings = {}  # any other parameter of the model, such as {"d5": 0.1}

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

from calanus.biology import BELEHRADEK_TO_STAGE, MID_MONTH
from calanus.book import Chapter, plot, style, text
from calanus.book.pictures.gulf_of_maine import BAND, DECADES, density_axis, draw_decades
from calanus.book.text import number
from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import claims, experiments, observations, rates, seasons
from calanus.models.gulf_of_maine.claims import CASES_OF, FISH_SAME
from calanus.models.gulf_of_maine.experiments import days_when
from calanus.models.gulf_of_maine.likelihood import RESIDUALS
from calanus.models.gulf_of_maine.nulls import BEST_NULL, NULLS
from calanus.models.gulf_of_maine.scenarios import CONTRASTS, FITTED, RULES, SCENARIOS
from calanus.models.gulf_of_maine.seasons import DAYS, by_decade

chapter = Chapter("gulf_of_maine")
all_settings = {
    "early_average": early_average,
    "late_average": late_average,
    "food_curve": food_curve,
    "mortality_exponent": mortality_exponent,
    "printed_herring": printed_herring,
} | chapter.other_settings()
settings = experiments.used_by("low_all_differ", all_settings)  # for one run
choices = experiments.not_fitted(all_settings)  # for the fits
p = gulf_of_maine.Parameters(**all_settings)
survey, printed = observations.survey(p.keep_june_1994), experiments.printed_fits()
chapter.conclusions()

LABELS = pd.Series(
    {case: scenario.label for case, scenario in SCENARIOS.items()}
    | {null: f"Null: {label.lower()}" for null, (label, *_) in NULLS.items()}
)
RULE_COLOURS = {"low": style.GREEN, "high": style.PURPLE, "fixed": style.GREY}
SERIES = {
    "colour": "Colour index",
    "temperature": "Temperature",
    "centropages": "Centropages",
    "oithona": "Oithona",
    "early": "Calanus C1–C4",
    "late": "Calanus C5–C6",
}


def draw_months(ax, rows, average="arithmetic", name=""):
    for part, (decade, (colour, _)) in zip(by_decade(rows), DECADES.items(), strict=True):
        means = observations.monthly_means(part, average, p.log_offset)
        ax.plot(MID_MONTH, means, "o", ms=3, color=colour, label=f"{name}{decade}, monthly mean")


def legend_below(fig, *axes, columns=4):
    lines = {line.get_label(): line for ax in axes for line in ax.get_legend_handles_labels()[0]}
    fig.legend(lines.values(), lines, loc="lower center", ncols=columns)


# %% [markdown] tags=["always"]
# ## The puzzle
#
# Once or twice a month, a merchant ship towed a Continuous Plankton Recorder (CPR) from Boston to Nova Scotia,
# about ten metres below the surface. The recorder traps plankton on a moving band of silk. Its counts put the
# stages of *Calanus* into two groups: the young copepodites (C1–C4) and the late stages (C5 and the adults, C6).
# We have the same survey as the thesis had.

# %% tags=["hide-input"]
taxa = {name: survey[survey.series == name] for name in list(SERIES)[2:]}
fig, axes = style.panels(2, 2, height=4.6, sharex=True)
style.margins(fig, left=0.085, right=0.99, bottom=0.13, top=0.945, hspace=0.22, wspace=0.17)
for ax, (name, rows) in zip(axes.flat, taxa.items(), strict=True):
    drawn = p.changed(late_average=late_average if name == "late" else early_average)
    drawn = drawn.changed(late_curve="linear") if name == "early" else drawn
    mark = "" if name == "centropages" else f"_{SERIES[name]}, "
    lines = [seasons.abundance_curve(part, DAYS, drawn) for part in by_decade(rows)]
    draw_decades(ax, lines, mark + "{}")
    draw_months(ax, rows, drawn.late_average, mark)
    density_axis(ax, np.min(lines) / 2, np.max(lines) * 2)
style.month_axis(axes[0, 0])
for ax in axes[:, 0]:
    ax.set_ylabel("Animals (m⁻³)")
style.data_labels(axes, y="Animals (m⁻³)")
style.letter(axes, [SERIES[name] for name in taxa])
legend_below(fig, axes[0, 0])
chapter.figure(
    fig,
    "2.2",
    basis="exact",
    caption=f"""Two small copepods and two groups of *Calanus*, in {taxa["late"].n.sum():,} samples. Panels A to C show
    {early_average} monthly means, and panel D shows {late_average} ones. The curves are splines, which are smooth
    curves through the points. In panel C they are the straight lines that drive the model, and the logarithmic axis
    makes them look bent.""",
    alt="The first three groups are more abundant in the 1990s in most months. The late stages are scarcer, except in spring.",
)
means = {n: [observations.pooled(d)[0] for d in by_decade(rows)] for n, rows in taxa.items()}
rise = {name: later / earlier for name, (earlier, later) in means.items()}
late = {
    average: np.array([observations.monthly_means(d, average) for d in by_decade(taxa["late"])])
    for average in ("arithmetic", "geometric")
}
below = np.exp(np.log(late["arithmetic"] / late["geometric"]).mean(axis=1))
observed = experiments.printed_runs(**all_settings)["low_all_differ"].observed.values
months_lower = (late["arithmetic"][1] < late["arithmetic"][0]).sum()
chapter.say(f"""
    From the 1980s to the 1990s, *Centropages* rose {rise["centropages"]:.1f}-fold, *Oithona*
    {rise["oithona"]:.1f}-fold and young *Calanus* {rise["early"]:.1f}-fold. Panel D is the puzzle.
    [The late stages fell](#claim-late_stages_fell), except on {days_when(observed[1] > observed[0])} of the year.
    More animals were growing up, so more of them must have been removed.

    Notice that panel D uses another kind of average. Plankton is patchy, and a few rich samples dominate an ordinary
    (arithmetic) mean. A **geometric mean** averages the logarithms, and here it is {below.min():.1f} to
    {below.max():.1f} times lower. With arithmetic means, the late stages still fell in {months_lower} of the 12 months. But
    one very rich cruise in June 1994 makes their mean over all samples *rise* {rise["late"]:.1f}-fold.

    The thesis does not say which mean it used. We use arithmetic means for the young stages and geometric means for the
    late stages, because this comes closest to the thesis's tables. So our agreement with those tables is *tuned*, and is
    no evidence. The model must also turn a high kind of mean into a low one, which makes its fitted losses larger.
""")

# %% [markdown] tags=["always"]
# ## One run of the model
#
# The model takes the C4 from the survey, and predicts the late stages through an average year of each decade.
# A C4 either stays at the surface as a C5, or sinks into diapause. Those that stay are eaten by herring, or die of
# other causes. Here is the thesis's best version, with its printed parameters. The dictionary `settings` holds the
# choices that were made at the top of this page. Try adding `herring_biomass_1990s=0`.

# %%
year = gulf_of_maine.run("low_all_differ", **settings)
decline = year.late_stages_1980s / year.late_stages_1990s
print(f"In the model, the late stages fall by a factor of {decline:.1f}.")

# %% tags=["hide-input"]
chapter.figure(
    plot(year),
    "one_run",
    basis="substitute",
    caption="""The thesis's best scenario at its printed parameters. In panel A, the C4 that do not stay sink into
    diapause. Panels B and C have logarithmic axes.""",
    alt="The 1990s have more C4, but a smaller share of them stays. Herring take more in the 1990s, and other deaths peak in August. The model follows the survey only loosely.",
)
other_curve = "spline" if p.food_curve == "log_spline" else "log_spline"
smooth = experiments.printed_runs(**all_settings | {"food_curve": other_curve})
staying, without_dip = (
    (run.c4 * run.surface_share).sum("day") / run.c4.sum("day")
    for run in (year, smooth["low_all_differ"])
)
chapter.say(f"""
    The 1990s have {year.c4[1].sum() / year.c4[0].sum():.1f} times as many C4 (panel A), and the model removes them in two
    ways. First, nine tenths of them sink into diapause in every month but June. Second, the risk
    from herring is {year.c5_predation[1].mean() / year.c5_predation[0].mean():.1f} times as high (panel B). To a survey of
    the surface, **predation and diapause look the same**: the animal is gone. That is why the two are hard to tell
    apart. In panel C, the survey falls by a factor of {np.exp(np.log(observed[0] / observed[1]).mean()):.1f}, which is more
    than the model does.

    The spike in June of the 1990s is ours, and not the thesis's. It comes from a dip in our curve of food (Figure 2.1).
    With that dip, {staying[1]:.0%} of the year's C4 stay at the surface in the 1990s, against {staying[0]:.0%} in the 1980s.
    With a curve that has no such dip, the shares are {without_dip[1]:.0%} and {without_dip[0]:.0%}.
""")

# %% [markdown] tags=["always"]
# ## The equations
#
# $C_5$ and $C_6$ are the numbers of C5 and of adults in a cubic metre of surface water. A stage lasts $D_i$ days, so
# $C_4/D_4$ animals moult each day, and a share $p$ of them stays at the surface. Each of the $H$ herring in a cubic
# metre can eat $G_i$ copepods a day, and it gets half of that when there are $q$ copepods. The rate $m_i$ stands
# for all other deaths. The survey counts C1 to C4 together, so net hauls supply the share $f_{C4}$ that is C4.
#
# $$
# \begin{align}
# \frac{dC_5}{dt} &= p\,\frac{C_4}{D_4} - \frac{G_5 H\,C_5}{q + C_5 + C_6} - \frac{C_5}{D_5} - m_5 C_5 \tag{2.1} \\
# \frac{dC_6}{dt} &= \frac{C_5}{D_5} - \frac{G_6 H\,C_6}{q + C_5 + C_6} - m_6 C_6 \notag \\
# C_4 &= f_{C4}\,C_{1\text{–}4} \tag{2.2}
# \end{align}
# $$
#
# This is the library's own code for the C5. The product $G H$ is called `demand`.

# %% tags=["hide-input"]
chapter.source(rates.c5_budget, rates.predation)

# %% [markdown] tags=["always"]
# ### Warm water speeds up death and development
#
# Mortality is a base rate $d_i$ times a factor $\gamma$, which depends on the temperature $T$. The factor is $\gamma_0$
# at 0 °C and 1 at the critical temperature $T_c$. Above that it rises very steeply, because the thesis has
# $z = 7$. The time from the egg to stage $i$ follows a Bělehrádek function. Table 2.2 lists the constants.
#
# $$
# \begin{align}
# m_i &= \gamma\,d_i \tag{2.3} \\
# \gamma &= \gamma_0 + (1 - \gamma_0) \left( T / T_c \right)^z \tag{2.4} \\
# \mathrm{Dev}_i &= a_i\,(T + T_d)^\beta \tag{2.5} \\
# D_i &= \mathrm{Dev}_{i+1} - \mathrm{Dev}_i \tag{2.6}
# \end{align}
# $$
#
# You can call each equation yourself. How long can a C5 expect to live without herring, and how long does it need to
# become an adult? Notice that very few can become adults in the warmest water.

# %%
for temperature in 5, 10, 18:
    factor = rates.mortality_factor(temperature, p.critical_temperature, p)
    c5_deaths, _ = rates.mortality(factor, p)
    needed = rates.stage_duration("C5", temperature)
    lives = 1 / c5_deaths
    print(f"At {temperature:2} °C it lives {lives:4.1f} days, and needs {needed:4.1f}.")

# %% [markdown] tags=["always"]
# ### Food decides who stays
#
# The only measure of food that spans both decades is the greenness of the recorder's silk. It is called the
# phytoplankton colour index (PCI), and we write it $c$. The thesis tries three **rules** for the share $p$:
#
# - **Low Food.** Hungry animals stay at the surface, because they lack the fat for diapause (Eq 2.7).
# - **High Food.** Well-fed animals stay, to breed (Eq 2.8).
# - **Fixed.** A share of 0.3 always stays.
#
# Between the thresholds $C_l$ and $C_h$, a ramp $s$ rises from 0 to 1. The shares are $p_l = 0.1$ and $p_h = 0.9$.
#
# $$
# \begin{align}
# s &= \min\left[1, \max\left(0, \frac{c - C_l}{C_h - C_l}\right)\right] \notag \\
# \text{Low Food:} \quad p &= p_h - (p_h - p_l)\,s \tag{2.7} \\
# \text{High Food:} \quad p &= p_l + (p_h - p_l)\,s \tag{2.8}
# \end{align}
# $$

# %% tags=["hide-input"]
chapter.source(rates.surface_share)
fig, ax = style.panels(height=2.8)
style.margins(fig, left=0.075, right=0.99, bottom=0.1, top=0.97)
draw_decades(ax, year.food, "{}, " + p.food_curve.replace("_", " "))
other_name = "{}, " + other_curve.replace("_", " ")
draw_decades(ax, smooth["low_all_differ"].food, other_name, lw=1.3, ls=":")
draw_months(ax, survey[survey.series == "colour"])
style.month_axis(ax)
ax.set(ylabel="Phytoplankton colour index", ylim=0)
ax.legend(loc="upper right", ncols=2)
chapter.figure(
    fig,
    "2.1",
    basis="exact",
    caption="""Food through an average year of each decade. The samples are the thesis's, but it does not say exactly
    how it drew a curve through them. Our default is a smoothing spline, which we cut off where it would fall below
    zero. The dotted curves are *log splines*: the spline gives the logarithm of the food, so the food cannot be negative.""",
    alt="The 1980s have a tall peak in April. The 1990s have a lower and earlier peak, and a second one in autumn.",
)
food = year.food.values
peak_days, autumn_food = DAYS[food.argmax(axis=1)], food[:, 273:].max(axis=1)
chapter.say(f"""
    In the 1990s the spring bloom peaked on {style.date(peak_days[1])}, and not on {style.date(peak_days[0])}. The autumn
    bloom was {autumn_food[1] / autumn_food[0]:.1f} times as high. Under the Low Food rule, that extra food sends more C4 into
    diapause. Notice that the two kinds of curve disagree in the troughs, which is just where the thresholds lie. In
    the 1990s, only our default dips low enough to make the June spike. [The thesis's own curve did not](#claim-share_low_all_differ).

    The slider sets both thresholds to one value. Each time that this value rises past a trough of the food curve,
    that season gains a burst of copepods.
""")


def draw_switch(level):
    result = gulf_of_maine.run(**settings | {"low_threshold": level, "high_threshold": level})
    fig, ax = style.panels(height=2.5)
    style.margins(fig, left=0.085, right=0.99, bottom=0.11, top=0.97)
    draw_decades(ax, result.observed, "{}, survey", **BAND)
    draw_decades(ax, result.late_stages, "{}, model")
    density_axis(ax, 0.1, 1000)
    style.month_axis(ax)
    ax.set_ylabel("C5 + C6 (m⁻³)")
    ax.legend(loc="upper left", ncols=2)
    return fig


chapter.slider(
    draw_switch,
    np.linspace(0.05, 0.45, 9),
    label="Colour index below which most C4 stay",
    shown_as="{:.2f}",
    alt="Modelled and observed late stages through the year in both decades.",
)

# %% [markdown] tags=["always"]
# ## Nine scenarios compete
#
# Each rule is tried in three **cases**. In *All Differ*, each decade has its own food and its own herring. In *Food
# Same*, both decades have the same food and temperature. In *Fish Same*, they have the same herring. The C4 and the
# stock in January always differ. A rule with a case is a **scenario**.
#
# A fit changes $T_c$, $q$ and the two thresholds until the model is as close as possible to panel D of Figure 2.2.
# For each of the 52 weeks of each decade, the **residual** $r$ is the logarithm (to base 10) of the model's density
# divided by the survey's. The misfit $L$ is the negative logarithm of the likelihood, if those $N = 104$ residuals are independent and
# normal. Two criteria then add a penalty for the $k$ fitted parameters. The thesis takes $n = 52$ in them.
#
# $$
# \begin{align}
# L &= \frac{N}{2} \left[ \ln\left(2\pi\,\overline{r^2}\right) + 1 \right] \notag \\
# \mathrm{AICc} &= 2L + 2k + \frac{2k(k+1)}{n-k-1} \tag{2.9, 2.10} \\
# w &\propto e^{-\Delta\mathrm{AICc}/2} \tag{2.11} \\
# \mathrm{BIC} &= 2L + k \ln n \tag{2.12}
# \end{align}
# $$
#
# The lowest AICc wins, and ΔAICc is a scenario's distance behind the winner. A distance of 2 is small, and 10 is
# large. The **weights** $w$ add up to 1, and share out the support among the scenarios. The dictionary
# `choices` holds the settings from the top of this page, without any that are fitted.

# %%
fits = gulf_of_maine.fit(**choices)
print(fits.sort_values("AICc")[["L", "k", "delta_AICc", "weight"]].round(2).head(4))

# %% tags=["hide-input"]
at_printed = experiments.printed_runs(**all_settings)
refitted = experiments.refitted_runs(**choices)
small_ration = gulf_of_maine.fit(**choices | {"full_ration": p.full_ration / 5})
chapter.say(f"""
    [The winner is {LABELS[fits.AICc.idxmin()]}](#claim-best_scenario), as in the thesis. It
    [leads by {experiments.lead(fits.AICc):.1f}](#claim-lead), where the thesis has {experiments.lead(printed.delta_AICc):.1f}.
    Under each rule, [Fish Same trails by {experiments.within_rules(fits.AICc)[FISH_SAME].min():.0f} or
    more](#claim-herring_needed).

    That seems to show that herring caused the decline, but look at Eq 2.1 again. The fitted $q$ is far above any density of copepods, so the
    risk is close to $G H / q$, and the fit is free to choose $q$. If we give each herring a fifth of its ration, the fit
    simply lowers $q$, and no $L$ moves by more than {(small_ration.L - fits.L).abs().max():.1f}. So "herring" here means
    **a fitted loss that is {p.herring_biomass_1990s / max(p.herring_biomass_1980s, 1):.1f} times as large in the 1990s**. Another
    predator, or a change in the currents, could play the same part. (The thesis argues that currents cannot explain
    the fall in late summer, but its model does not test them.)
""")

# %% [markdown] tags=["always"]
# ## Is the winner any good?
#
# AICc only ranks the candidates that it is offered. The best of nine poor models still wins. To learn whether a
# model is good, compare it with a **null model**, which has no biology in it. Ours gives each decade a constant, and adds
# one annual sine wave. Like the winner, it has four fitted parameters.
#
# $$
# \log_{10}(C_5 + C_6) = b_\mathrm{decade} + b_s \sin\frac{2\pi t}{365} + b_c \cos\frac{2\pi t}{365}
# $$
#
# We also test every model on data that it has not seen. We fit it to the odd years and test it on the even years, and
# then the other way round.

# %%
ranking = experiments.with_null_models(**choices)
ranking["unseen"] = experiments.held_out_errors(**choices)
null_curve = experiments.null_curve(**choices)


# %% tags=["hide-input"]
def show_rule(rule, figure_number, alt, null=None):
    fig, axes = style.panels(2, 2, height=4.9, sharex=True, sharey=True)
    style.margins(fig, left=0.085, right=0.99, bottom=0.155, top=0.95, hspace=0.2, wspace=0.06)
    for ax, case in zip(axes.flat, CASES_OF[rule], strict=False):
        mark = "" if ax is axes[0, 0] else f"_{LABELS[case]}, "
        draw_decades(ax, observed, mark + "{}, survey", **BAND)
        draw_decades(ax, refitted[case].late_stages, mark + "{}, our fit")
        draw_decades(ax, at_printed[case].late_stages, mark + "{}, printed fit", lw=1.2, ls=":")
    draw_decades(axes[1, 1], observed, "{}, survey", **BAND)
    draw_months(axes[1, 1], taxa["late"], late_average, "_")
    if null is not None:
        draw_decades(axes[1, 1], null, "{}, null model", ls="-.")
    density_axis(axes[0, 0], min(0.1, observed.min() / 1.5), max(300, observed.max() * 1.5))
    style.month_axis(axes[0, 0])
    for ax in axes[:, 0]:
        ax.set_ylabel("C5 + C6 (m⁻³)")
    last = "The survey" if null is None else "The survey and the null model"
    style.letter(axes, [*CONTRASTS.values(), last])
    legend_below(fig, axes[0, 0], axes[1, 1], columns=3 if null is None else 4)
    caption = f"""The {RULES[rule]} rule in its three cases, at our fitted parameters and at the printed ones. The
    pale bands are the survey, and the points are its monthly means."""
    caption += "" if null is None else " We added the null model to panel D."
    chapter.figure(fig, figure_number, basis="substitute", caption=caption, alt=alt)


show_rule(
    "low",
    "2.5",
    "The three scenarios lie below the survey in late winter and above it in autumn. The null model follows the survey closely.",
    null_curve,
)
best, null = ranking.loc["low_all_differ"], ranking.loc[BEST_NULL]
modelled, surveyed = experiments.decade_change(refitted["low_all_differ"])
chapter.say(f"""
    Compare panel A with panel D. The winner does put the 1990s below the 1980s. But it is much too low in late
    winter, and much too high in late autumn. The null model misses the sharp June peak of the 1990s, but in
    most other months it is much closer to the survey.

    The winner does one thing that the null model cannot do. It partly follows how deep the decline was in each season, with a
    correlation of {np.corrcoef(modelled, surveyed)[0, 1]:.2f}. But its decline is only {10 ** -modelled.mean():.1f}-fold, and the
    survey's is {10 ** -surveyed.mean():.1f}-fold.
""")
chapter.table(
    pd.DataFrame({
        "Model": LABELS,
        "k": ranking.k,
        "ΔAICc, printed": printed.delta_AICc.round(1),
        "ΔAICc, ours": ranking.delta_AICc.round(1),
        "Variance explained (%)": (100 * ranking.explained).round() + 0,
        "Error in unseen years": ranking.unseen.round(2),
    }).loc[LABELS.index],
    "nulls",
    basis="substitute",
    caption="""The nine scenarios and four null models. ΔAICc is counted from the best of the nine, so a negative value
    beats them all. The error is the root mean square of the residuals: 0.3 is a factor of 2, and 0.6 is a factor of 4.""",
    always=True,
)  # fmt: skip
beaten = (fits.AICc > ranking.AICc["two_constants"]).sum()
chapter.say(f"""
    [The null model beats the winner](#claim-accurate) by {best.AICc - null.AICc:.0f} in AICc. It explains {null.explained:.0%} of
    the variance, and the winner explains {best.explained:.0%}. Even two bare constants beat {beaten} of the nine scenarios.
    In unseen years the winner does no better than those constants, although it is given those years' own food and C4.

    A sine wave says nothing about causes, so this does not show that herring and food are unimportant. It shows that all nine
    scenarios miss something large about the seasons. Their ranking may only tell us which of them hides that gap best.
""")

# %% [markdown] tags=["always"]
# ## How much evidence is there?
#
# The misfit $L$ counts each of 104 weeks as a new observation. But the weeks are read off a curve through only 24
# monthly means. Reading more points off a curve adds no information, yet it multiplies every difference in $L$. So let
# us fit the 24 means themselves, with $N = n = 24$.

# %%
monthly = experiments.with_null_models(**choices | {"compared_by": "months"})
by_rule = monthly.weight.dropna().groupby(lambda case: case.split("_")[0]).sum()

# %% tags=["hide-input"]
chapter.table(
    pd.DataFrame({
        "Model": LABELS,
        "ΔAICc, weeks": ranking.delta_AICc.round(1),
        "ΔAICc, months": monthly.delta_AICc.round(1),
        "Weight, weeks": ranking.weight.round(2),
        "Weight, months": monthly.weight.round(2),
    }).loc[[*SCENARIOS, BEST_NULL]],
    "months",
    basis="substitute",
    caption="Every model fitted to the 104 weeks, and fitted again to the 24 monthly means.",
    always=True,
)  # fmt: skip
chapter.say(f"""
    The winner's weight falls from {best.weight:.2f} to {monthly.weight["low_all_differ"]:.2f}. The Fixed rule, in which
    food plays no part, now has {by_rule["fixed"]:.2f}. So these data cannot decide [whether food mattered](#claim-food_needed). The three
    Fish Same scenarios have only {monthly.weight[FISH_SAME].sum():.2f} between them, so **the 1990s still seem to need an extra
    loss, which food does not explain**. Even these weights are too confident, because one month's residual resembles the next
    (Figure @residuals).
""")

# %% [markdown] tags=["always"]
# ## Choices that can change the winner
#
# Before any fit, someone must average the samples and draw curves through them. These steps are part of the model, although
# a paper seldom reports them in full. We call each way of filling in these details a **reading** of the thesis. We
# change our reading a little at a time, and fit all nine scenarios again.
#
# The search for the best parameters is a choice too. The thesis's thresholds for High Food lie above the whole
# curve of food (Figure 2.8), so that rule never responds to food. We search more widely, and find thresholds that fit better.
# The second line of code starts the search for High Food at the thesis's thresholds, and there they stay.

# %%
readings = experiments.other_readings(**choices)
as_left = experiments.other_readings(from_printed="high", **choices)

# %% tags=["hide-input"]
on_plateau = gulf_of_maine.fit(from_printed="high", **choices)
readings.loc["Our reading"], as_left.loc["Our reading"] = fits.delta_AICc, on_plateau.delta_AICc
leads, winners = experiments.lead(readings).sort_values(), readings.idxmin(axis=1)
leads_as_left = experiments.lead(as_left)[leads.index]
fig, ax = style.panels(height=5)
style.margins(fig, left=0.27, right=0.78, bottom=0.155, top=0.99)
for row, (label, margin) in enumerate(leads.items()):
    ax.barh(row, margin, color=RULE_COLOURS[SCENARIOS[winners[label]].rule], label=f"_{label}")
    if margin < 0:
        beside = {"transform": ax.get_yaxis_transform(), "va": "center", "size": 8}
        ax.text(1.01, row, f"{LABELS[winners[label]]} wins", **beside)
dots = {"color": style.INK, "mfc": "white", "label": "with the thesis's thresholds for High Food"}
ax.plot(leads_as_left, range(len(leads)), "o", **dots)
ax.axvline(0, color=style.INK, lw=0.7, gid="decoration")
ax.axvline(experiments.lead(printed.AICc), color=style.INK, lw=0.7, ls=":", label="printed lead")
ax.set_yticks(range(len(leads)), leads.index)
ax.get_yticklabels()[leads.index.get_loc("Our reading")].set_weight("bold")
ax.set(xlabel="Lead of Low Food, All Differ over its best rival (AICc)", xmargin=0.05, ymargin=0.02)
style.data_labels(ax, y="Reading")
legend_below(fig, ax)
chapter.figure(
    fig,
    "choices",
    basis="substitute",
    caption="""The thesis's winner under other readings. A bar to the left of zero means that it loses. The Low Food rule
    wins the green bars, and High Food wins the purple ones. "June 1994" is one cruise with extremely high counts.""",
    alt="The bars run from a lead of about 20 to a deficit of nearly 50. The largest deficits come from arithmetic means of both series. Most circles lie to the right of zero.",
)
alike = ["Both series arithmetic", "Both series geometric"]
closest = gulf_of_maine.fit(from_printed="both", **choices | experiments.CLOSEST)
chapter.say(f"""
    The thesis's winner wins {(leads > 0).sum()} of the {len(leads)} readings. The two most natural readings average the young and
    the late stages alike, and in both of them the opposite rule for food wins. With the thesis's thresholds for High Food (circles), the
    winner wins {(leads_as_left > 0).sum()} readings. Those include the two natural ones, but its leads there are only
    {leads_as_left[alike[0]]:.2f} and {leads_as_left[alike[1]]:.2f}, which are ties. The evidence for an extra loss is stronger. Fish Same
    comes within 2 of the best in only {(readings[FISH_SAME].min(axis=1) < 2).sum()} of the readings.

    One reading comes close to the thesis's own numbers. It draws the food as a log spline with 12 knots (the points where the
    pieces of a spline join), and starts each fit from the printed values. Then the lead is {experiments.lead(closest.AICc):.1f} and [the runner-up is the printed
    one](#claim-runner_up) (Table 2.5). We found that reading by trying several, so it explains the difference, but it
    does not confirm the conclusion.
""")

# %% [markdown]
# ## What to take away
#
# - The young stages rose while the late stages fell, so something removed more of them in the 1990s (Figure 2.2).
# - To a survey of the surface, predation and diapause both look like a loss (Figure @one_run).
# - AICc ranks the models that it is offered. Only a null model shows whether any of them is good (Figure 2.5).
# - Points that are read off a curve are not new data (Table @months).
# - Averaging and smoothing are part of a model, and they can choose the winner (Figure @choices).
#
# ## Exercises
#
# **1. Who does the killing?** In the run `year`, what share of the deaths of C5 is due to herring in each decade? The
# results `c5_predation` and `c5_death_rate` are rates per animal.

# %% tags=["solution"]
eaten = (year.c5_predation * year.c5).sum("day")
others = (year.c5_death_rate * year.c5).sum("day")
share = eaten / (eaten + others)
print(f"Herring cause {share[0]:.0%} of the deaths in the 1980s, and {share[1]:.0%} in the 1990s.")
# Herring matter more for the adults, whose other deaths are fifteen times rarer.

# %% [markdown] tags=["always"]
# **2. A fair Fixed rule.** The food rules can keep as little as a tenth of the C4 at the surface, but the Fixed rule must
# keep three tenths. How much of their advantage comes from that, and not from food? Fit again with `fixed_share=0.1`.

# %% tags=["solution"]
fairer = gulf_of_maine.fit(**choices | {"fixed_share": 0.1})
before, after = (each.delta_AICc["fixed_all_differ"] for each in (fits, fairer))
print(f"Fixed, All Differ trailed by {before:.1f} in AICc, and now it trails by {after:.1f}.")

# %% [markdown] tags=["always"]
# **3. Replace an equation.** The herring of each month come from a score of 3, 4 or 5 (`rates.HERRING_SCORES`). The thesis
# reads the scores as 1, 1.5 and 2 times the stock, but suspects that they are logarithmic. Write a `herring_season` in which a
# score of 5 is still twice the stock, and each lower score has a quarter as many fish. Pass it to `fit` with `rates=`. Does the
# fit improve? Does the winner survive, and does any scenario now beat the null model?


# %% tags=["solution"]
def logarithmic_scores(p):
    return 2 * 4.0 ** (rates.HERRING_SCORES - 5)


again = gulf_of_maine.fit(**choices, rates={"herring_season": logarithmic_scores})
print(f"Before, {fits.AICc.idxmin()} won with L = {fits.L.min():.1f}.")
print(f"Now {again.AICc.idxmin()} wins with L = {again.L.min():.1f}.")
print(f"The null model has L = {ranking.L['two_constants_and_sine']:.1f}.")
# This one guess about winter changes L more than the choice among the three rules does.

# %% [markdown] tags=["always"]
# ## The thesis's other figures and tables
#
# ### The observations and the constants

# %% tags=["hide-input"]
tests = experiments.decade_differences(**choices)
QUARTERS = ["Jan–Mar", "Apr–Jun", "Jul–Sep", "Oct–Dec"]
chapter.table(
    pd.DataFrame({
        "Series": [SERIES[name] for name, _ in tests.index],
        "Months": [QUARTERS[quarter - 1] for _, quarter in tests.index],
        "t printed": tests.printed_t,
        "t ours": tests.t.round(2),
        "df printed": tests.printed_df,
        "df ours": tests.df,
        "p printed": tests.printed_p.str.replace("<", "≪ "),
        "p ours": [float(f"{x:.2g}") for x in tests.p],
    }),
    "2.1",
    basis="substitute",
    caption="""Student's t for the 1980s less the 1990s, on untransformed samples, with its degrees of freedom (df). A negative
    t means that the 1990s were higher. Only the temperatures are substitutes.""",
    always=True,
)  # fmt: skip
agree = (tests.printed_p.str.lstrip("<").astype(float) < 0.05) == (tests.p < 0.05)
without_cruise = experiments.decade_differences(**choices | {"keep_june_1994": False}).t["late", 2]
chapter.say(f"""
    The survey is clearly the same one, and {agree.sum()} of the {len(agree)} tests have the same outcome at the 5 % level. The spring
    *increase* of the late stages rests on one cruise in June 1994. Without that cruise, t is {without_cruise:+.2f}. Samples from one
    cruise are not independent, so the p values for the plankton are too small.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.6)
style.margins(fig, left=0.075, right=0.99, bottom=0.1, top=0.9, wspace=0.22)
hauls = observations.table("c4_share_months").query("source == @p.stage_source")
axes[0].plot(DAYS, seasons.c4_share(DAYS, p), color=style.INK, label="local regression")
look = {"fmt": "o", "ms": 3, "lw": 0.7, "color": style.GREY, "label": "monthly mean ± SE"}
axes[0].errorbar(MID_MONTH[hauls.month - 1], hauls["mean"], hauls.sd / np.sqrt(hauls.n), **look)
axes[0].set(ylabel="C4 as a share of C1–C4", ylim=(0, 1.05))
draw_decades(axes[1], year.c4)
axes[1].set(ylabel="C4 (m⁻³)", ylim=0)
for ax in axes:
    style.month_axis(ax)
    ax.legend(loc="upper left")
style.letter(axes, ["Share of C4", "Density of C4"], letters="ab")
chapter.figure(
    fig,
    "2.3",
    basis="substitute",
    caption="""The two parts of Eq 2.2. The share of C4 comes from J. Runge's net hauls in Wilkinson Basin up to 2007. The thesis
    had his hauls from several stations. Months with fewer than three hauls have no point. Notice in panel b that the 1990s have
    many more C4 in June, but fewer in May and August.""",
    alt="The share of C4 is lowest in April and near one in late autumn. C4 peak in early summer, and higher in the 1990s.",
)

# %% tags=["hide-input"]
fig, ax = style.panels(height=2.4)
style.margins(fig, left=0.075, right=0.99, bottom=0.11, top=0.97)
draw_decades(ax, year.temperature)
draw_months(ax, observations.temperatures(p.temperature_source))
style.month_axis(ax)
ax.set_ylabel("Surface temperature (°C)")
ax.legend(loc="upper left")
winter, summer = year.temperature[:, :90].mean("day"), year.temperature.max("day")
chapter.figure(
    fig,
    "2.4",
    basis="substitute",
    caption=f"""Surface temperature in Wilkinson Basin, from NOAA's satellite analysis, which starts in September 1981. The
    thesis used the Bedford Institute's measurements. Notice that the decades hardly differ. In the 1990s, winter was
    {winter[0] - winter[1]:.1f} °C colder, and the summer peak was {summer[1] - summer[0]:.1f} °C warmer.""",
    alt="Two nearly equal annual cycles, coldest in March and warmest in August.",
)

# %% tags=["hide-input"]
copepod_names = ["c5_mortality", "c6_mortality", "mortality_exponent", "cold_mortality"]
copepod_names += ["high_share", "low_share", "fixed_share", FITTED[0], *FITTED[2:]]
development = pd.DataFrame(
    [
        (r"$\beta$", "exponent of the Bělehrádek function", "−2.05"),
        ("$T_d$", "its shift of temperature", "9.11 °C"),
        *[
            (f"$a_{stage}$", f"its constant, from egg to C{stage}", f"{constant:.0f}")
            for stage, constant in zip((4, 5, 6), BELEHRADEK_TO_STAGE[-3:], strict=True)
        ],
    ],
    columns=["Symbol", "Meaning", "Value"],
).assign(Source="Campbell et al. (2001)")
chapter.table(
    pd.concat([development, text.parameter_table(p, copepod_names)]),
    "2.2",
    basis="exact",
    caption="""The copepods' parameters. The fitted values are those printed for Low Food, All Differ. Notice that a C5 dies
    fifteen times as fast as an adult.""",
)
declared = list(p.declarations())
herring = declared[declared.index("herring_biomass_1980s") : declared.index("printed_herring")]
chapter.parameter_table(
    p,
    "2.3",
    names=["half_saturation", *herring],
    caption=r"""The herring's parameters. One fish can eat $G_i = H_{wt}\,C_{\max}\,f / wt_i$ copepods a day, with its weight in
    grams. $H$ is the number of fish, divided by the volume of the surface layer.""",
    always=True,
)
stock = rates.herring_stock(p.changed(printed_herring=False))
chapter.say(f"""
    These numbers give {stock[0]:.4f} herring per m² in the 1980s, and {stock[1]:.4f} in the 1990s. The thesis's text agrees with the
    second value, but [its first is {stock[0] / rates.PRINTED_HERRING_1980S:.0f} times smaller](#claim-herring_1980s).
""")

# %% [markdown] tags=["always"]
# ### The nine fits in full

# %% tags=["hide-input"]
shown = pd.DataFrame({"Scenario": LABELS[list(SCENARIOS)]})
for name, symbol, places in zip(FITTED, ["T_c", "q", "C_l", "C_h"], [2, 0, 3, 3], strict=True):
    shown[f"${symbol}$ printed"] = printed[name]
    shown[f"${symbol}$ ours"] = fits[name].round(places)
chapter.table(
    shown,
    "2.4",
    basis="substitute",
    digits=4,
    caption="The fitted parameters: $T_c$ in °C, $q$ per m³, and the thresholds of the colour index.",
    always=True,
)
misses = (fits[list(FITTED[:2])] - printed[list(FITTED[:2])]).abs().loc[CASES_OF["fixed"]]
chapter.say(f"""
    Under the Fixed rule, our $T_c$ is within {misses.critical_temperature.max():.2f} °C of the printed one, and our $q$ is within
    {(misses.half_saturation / printed.half_saturation).max():.0%}. The food rules agree less well, because the data hardly
    determine their thresholds (Figure @surface).
""")


# %% tags=["hide-input"]
def stacked(sources, columns, order):
    """A row for each source under each model."""
    rows = pd.concat(sources, names=["Source", "case"]).swaplevel().loc[order, list(columns)]
    rows = rows.rename(index=LABELS, level="case").rename_axis(["Model", "Source"])
    return rows.rename(columns=columns).reset_index()


names = {"L": "L", "k": "k", "BIC": "BIC", "delta_BIC": "ΔBIC", "AICc": "AICc"}
names |= {"delta_AICc": "ΔAICc"}
sources = {"printed": printed, "best fit": ranking, "closest": closest}
order = [*printed.AICc.sort_values().index, *NULLS]
shown = stacked(sources, names | {"weight": "Weight"}, order)
chapter.table(
    shown.round(2).assign(Weight=[float(f"{w:.3g}") for w in shown.Weight]),
    "2.5",
    basis="substitute",
    digits=5,
    caption="""All nine scenarios in the thesis's order, and our null models. "Best fit" is the fit of this chapter. "Closest" uses a
    log spline with 12 knots through the food, and starts each fit from the printed values. Compare differences of L and not L itself,
    because its zero depends on the base of the logarithm.""",
    always=True,
)
chapter.say("""
    The closest reading gives nearly the printed distances between the first five scenarios. It does not give
    [those of the last four](#claim-likelihood_gaps_fixed). The thesis may have fixed the standard deviation of its residuals
    at 0.42, which would widen them. You can try that with `assumed_sd=0.42`.
""")

# %% tags=["hide-input"]
within = {
    "printed": printed.assign(
        L=printed.within_L, delta_BIC=printed.within_delta_BIC, delta_AICc=printed.within_delta_AICc
    ),
    "best fit": fits.assign(
        delta_BIC=experiments.within_rules(fits.BIC), delta_AICc=experiments.within_rules(fits.AICc)
    ),
}
columns = {key: name for key, name in names.items() if key != "k"}
chapter.table(
    stacked(within, columns, list(SCENARIOS)).round(2),
    "2.6",
    basis="substitute",
    digits=5,
    caption="""The three cases within each rule. Notice that Fish Same is last under every rule in our fits.
    [Some printed cells are misprints](#claim-table_2_6_follows), but none of them changes a ranking.""",
)

# %% tags=["hide-input"]
lower = {case: np.less(*run.late_stages.values[::-1]).sum() for case, run in at_printed.items()}
show_rule("high", "2.6", "With equal herring, the 1990s lie above the 1980s for most of the year.")
chapter.say(f"""
    Under this rule [the herring must do all the work](#claim-food_alone). With equal herring (panel C) and the printed parameters,
    the 1990s lie below the 1980s on only {lower["high_fish_same"]} days. In the survey they do so on
    {(observed[1] < observed[0]).sum()} days.
""")

# %% tags=["hide-input"]
show_rule(
    "fixed",
    "2.7",
    "The curves resemble those of High Food. Our fit and the printed fit nearly coincide.",
)
chapter.say(f"""
    The same holds with a fixed share, where the 1990s are lower on {lower["fixed_fish_same"]} days in panel C. Panels A and B are almost
    equal, because only temperature separates them.
""")

# %% [markdown] tags=["always"]
# ### What the fits imply

# %% tags=["hide-input"]
deaths = experiments.mortality_table(at_printed)
headings = {column: column.replace("_", " ").replace("c", "C", 1) for column in deaths}
chapter.table(
    stacked({"printed": printed, "ours": deaths}, headings, list(SCENARIOS)).round(2),
    "2.7",
    basis="substitute",
    caption="""Mortality per day from all causes but herring. The columns give each decade's mean, and the mean of the two summer
    peaks. Ours use the printed $T_c$.""",
    always=True,
)
linear, steep = (
    experiments.implied_peak_temperature(gulf_of_maine.Parameters(z=z)) for z in (1, 7)
)
chapter.say(f"""
    Notice how severe these rates are. At the summer peak, a C5 of the thesis's winner can expect to live for
    {24 / printed.c5_peak.iloc[0]:.0f} hours. The table also shows that [Eq 2.4 has lost its exponent](#claim-printed_exponent) in our copy
    of the thesis. Without it, the printed peaks would need a sea of {linear.min():.0f} °C or more. With $z = 7$, they need about
    {steep.median():.1f} °C.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(1, 3, height=2.8, sharex=True, sharey=True)
style.margins(fig, left=0.065, right=0.99, bottom=0.21, top=0.91, wspace=0.07)
for ax, (contrast, title) in zip(axes, CONTRASTS.items(), strict=True):
    mark = "" if ax is axes[0] else f"_{title}, "
    draw_decades(ax, at_printed[f"low_{contrast}"].food, mark + "{}")
    for rule in "low", "high":
        levels = printed.loc[f"{rule}_{contrast}", list(FITTED[2:])]
        label = f"{mark}{RULES[rule]} thresholds"
        ax.hlines(levels, 0, 365, RULE_COLOURS[rule], ":", lw=1.2, label=label)
style.month_axis(axes[0])
axes[0].set_ylabel("Phytoplankton colour index")
style.letter(axes, CONTRASTS.values())
legend_below(fig, axes[0])
chapter.figure(
    fig,
    "2.8",
    basis="exact",
    caption="Food, and the printed thresholds. Most pairs of thresholds are too close to tell apart.",
    alt="The Low Food thresholds touch the troughs of the food curves. The High Food thresholds lie above the peaks.",
)
richest = max(at_printed[case].food.max().item() for case in CASES_OF["high"])
chapter.say(f"""
    The curve of food never exceeds {richest:.2f}, and the lowest threshold of High Food is {printed.low_threshold[CASES_OF["high"]].min():.2f}. So
    [that rule keeps a tenth of the C4 at all times](#claim-high_thresholds_unreached), as the thesis itself notes. At its printed
    parameters, it is a second fixed rule.
""")

# %% tags=["hide-input"]
fig, axes = style.panels(2, 3, height=3.6, sharex=True, sharey=True)
style.margins(fig, left=0.08, right=0.99, bottom=0.16, top=0.93, wspace=0.07, hspace=0.28)
looks = {
    "printed fit": (at_printed, BAND),
    f"printed fit, {other_curve.replace('_', ' ')}": (smooth, {"lw": 1.2, "ls": ":"}),
    "our fit": (refitted, {"lw": 1}),
}
for row, (decade, (colour, _)) in enumerate(DECADES.items()):
    for ax, case in zip(axes[row], CASES_OF["low"], strict=True):
        mark = "" if ax is axes[0, 0] else f"_{LABELS[case]}, {decade}, "
        for name, (runs, look) in looks.items():
            ax.plot(DAYS, runs[case].surface_share[row], color=colour, label=mark + name, **look)
    axes[row, 0].set(ylabel=f"Share p, {decade}", ylim=(0, 1))
style.month_axis(axes[0, 0])
style.letter(axes, [*CONTRASTS.values()] * 2)
legend_below(fig, axes[0, 0])
chapter.figure(
    fig,
    "2.9",
    basis="substitute",
    caption="The share $p$ of C4 that stays at the surface under the Low Food rule.",
    alt="In the 1980s the share is high in winter and in parts of summer. In the 1990s it is mostly low, except in June.",
)
chapter.say(f"""
    In the 1980s, poor food keeps the animals at the surface in winter and in much of the summer. In the 1990s the thesis has
    a tenth staying all year (panels D and E). With our default curve of food, more stay on
    {days_when(year.surface_share[1] > p.low_share + 0.01)}. With the log spline (dotted), we agree with the thesis.
""")

# %% [markdown] tags=["always"]
# ## Three more checks of the fit
#
# ### The misfit has several valleys
#
# We fit $T_c$ and $q$ again at each pair of thresholds. Our search does the same on a coarser grid, and then frees all four
# parameters at the best pairs.

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=3.3, width_ratios=[1, 1.2])
style.margins(fig, left=0.075, right=0.97, bottom=0.14, top=0.92, wspace=0.2)
surfaces = {}
for ax, (case, top) in zip(axes, {"low_all_differ": 1, "high_food_same": 5}.items(), strict=True):
    levels = np.linspace(0, top, 61)
    surfaces[case] = experiments.likelihood_surface(case, levels, **choices) - fits.L.min()
    colours = {"cmap": style.AMOUNT.reversed(), "vmin": 0, "vmax": 20, "rasterized": True}
    mesh = style.named(ax.pcolormesh(levels, levels, surfaces[case], **colours), LABELS[case])
    for table, mark, label in (printed, "o", "printed fit"), (fits, "*", "our fit"):
        place = table.loc[case, list(FITTED[2:])]
        ax.plot(*place, mark, ms=9, mfc="white", mec=style.INK, label=label)
    ax.set(xlabel="$C_l$ (colour index)", ylabel="$C_h$ (colour index)")
axes[0].legend(loc="lower right")
fig.colorbar(mesh, ax=axes[1], label="L above the best of all nine", extend="max")
style.data_labels(axes, value="L above the best of all nine")
style.letter(axes, LABELS[list(surfaces)])
chapter.figure(
    fig,
    "surface",
    basis="substitute",
    caption="The misfit $L$ over the two thresholds, for the thesis's winner and for its nearest rival. Yellow is the best fit.",
    alt="Panel A has two broad valleys, with ridges between them. Panel B has a valley at low thresholds, and a wide plateau that holds the printed point.",
)
surface = surfaces["low_all_differ"]
plausible = surface.where(surface < surface.min() + 3).to_series().dropna().reset_index()
chapter.say(f"""
    In panel A, $L$ is within 3 of its lowest value for $C_l$ from {plausible.low_threshold.min():.2f} to
    {plausible.low_threshold.max():.2f}, and for $C_h$ from {plausible.high_threshold.min():.2f} to
    {plausible.high_threshold.max():.2f}. So the data do not determine the thresholds closely. In panel B, the printed point lies on a
    plateau, where $L$ is {(on_plateau.L - fits.L)["high_food_same"]:.1f} above that scenario's best. A search that reaches the plateau
    finds no slope, and [stops there](#claim-thresholds_high).
""")

# %% [markdown] tags=["always"]
# ### Other years could have given another winner
#
# We draw each decade's ten years of survey again, at random and with replacement, and fit all nine scenarios to each draw. This
# is called a bootstrap. At the default settings the results are read from a file, which `data/gulf_of_maine/resample.py` makes.

# %%
redrawn = experiments.resampled_years(resamples, **choices)
wins = redrawn.idxmin(axis=1).value_counts().reindex(redrawn.columns, fill_value=0)

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.8)
style.margins(fig, left=0.195, right=0.99, bottom=0.16, top=0.91, wspace=0.27)
for row, (case, count) in enumerate(wins.items()):
    bar = axes[0].barh(row, count, color=RULE_COLOURS[SCENARIOS[case].rule], label=LABELS[case])
    axes[0].bar_label(bar, padding=2, size=8)
axes[0].set_yticks(range(len(wins)), LABELS[wins.index])
axes[0].set(xlabel="Draws won", xmargin=0.12)
axes[0].invert_yaxis()
style.data_labels(axes[0], y="Scenario")
redrawn_leads = experiments.lead(redrawn)
axes[1].ecdf(redrawn_leads, color=style.INK, label="draws")
axes[1].axvline(0, color=style.GREY, lw=0.7, gid="decoration")
axes[1].axvline(experiments.lead(printed.AICc), color=style.INK, lw=0.7, ls=":", label="printed")
axes[1].set(xlabel="Lead of Low Food, All Differ (AICc)", ylabel="Share of draws with less")
style.letter(axes, ["Winners", "Leads"])
chapter.figure(
    fig,
    "resampling",
    basis="substitute",
    caption=f"""{resamples} draws of the survey's years. Temperature, herring and the share of C4 stay as they are. The dotted line is
    the printed lead.""",
    alt="Low Food, All Differ wins about three quarters of the draws, and its lead is seldom as large as the printed one.",
)
chapter.say(f"""
    The thesis's winner wins {wins["low_all_differ"]} of the {resamples} draws, which is far from the certainty of a weight of 0.999. Fish
    Same wins {wins[FISH_SAME].sum() or "none"}.
""")

# %% [markdown] tags=["always"]
# ### The residuals are not independent

# %% tags=["hide-input"]
residuals = refitted["low_all_differ"].residual
fig, axes = style.panels(1, 2, height=2.8)
style.margins(fig, left=0.085, right=0.98, bottom=0.16, top=0.91, wspace=0.24)
for errors, (decade, (colour, dashes)) in zip(residuals, DECADES.items(), strict=True):
    axes[0].plot(7 * residuals.week - 3.5, errors, dashes, marker=".", color=colour, label=decade)
axes[0].axhline(0, color=style.GREY, lw=0.7, gid="decoration")
axes[0].set_ylabel("log₁₀ (model / survey)")
axes[0].legend(loc="upper left")
style.month_axis(axes[0])
counts = np.geomspace(2, RESIDUALS, 40)
weights = pd.DataFrame([experiments.discounted(fits, count).weight for count in counts])
for rule, cases in CASES_OF.items():
    axes[1].plot(counts, weights[cases].sum(axis=1), color=RULE_COLOURS[rule], label=RULES[rule])
axes[1].set(xscale="log", xlabel="Independent residuals", ylabel="Weight of the rule", ylim=(0, 1))
style.plain_log(axes[1].xaxis, [2, 5, 12, 24, 52, RESIDUALS])
axes[1].legend(loc="center left")
style.letter(axes, ["Residuals", "Evidence"])
chapter.figure(
    fig,
    "residuals",
    basis="substitute",
    caption="""(A) The weekly residuals of our fit of Low Food, All Differ. (B) The weight of each rule, summed over its cases, if $L$ is
    scaled down to a smaller number of independent residuals.""",
    alt="The residuals form slow waves. As the independent residuals get fewer, the weight passes from Low Food to Fixed.",
)
week_later, month_later = experiments.autocorrelation(residuals, [1, 4])
chapter.say(f"""
    Independent residuals would scatter about zero. These form slow waves, and the waves of the two decades are alike. A residual has a
    correlation of {number(week_later, 2)} with the one a week later, and of {number(month_later, 2)} with the one four weeks later. The
    fewer independent residuals there are, the more the simple Fixed rule gains (panel B).
""")

# %% [markdown] tags=["always"]
# ## Corrections
#
# We have only the thesis's extracted text, so the lost exponent may be a fault of the extraction. The first two rows together are
# `gulf_of_maine.AS_PRINTED`, and each of them is a reading in Figure @choices.
#
# | Printed | Here | The reason, and how to use the printed version |
# |:--|:--|:--|
# | Eq 2.4: $T/T_c$ | $(T/T_c)^z$ | Table 2.2 lists $z$, and Table 2.7 needs it; `mortality_exponent=1` |
# | Herring in the 1980s: 3.2×10⁻⁵ m⁻², and 6.8×10⁻⁵ in summer | Biomass over weight over area, and twice that | The same recipe gives the printed 1990s; `printed_herring=True` |
# | Table 2.3: biomass in tonnes | Kilograms | The text has 190,000 and 750,000 t; set `Hkg80` and `Hkg90` |
# | Table 2.3: $G$ from a weight in kg | From grams | $C_{\max}$ is per gram; `Cmax=0.00013` |
# | Eq 2.1: one $G$ | One for each stage | Table 2.3 divides by each stage's weight; set `wt6` to `wt5` |
# | Herring rose tenfold | About fourfold in weight | We follow Table 2.3 |
# | Eqs 2.9 and 2.12: $-2L$ | $+2L$ | $L$ is already negated, and the tables use $+2L$ |
# | Tables 2.5 and 2.6, and the text: ΔAICc 20.76 | 20.88 | 182.61 − 161.73 |
# | Table 2.6: $L$ of 90.26 and 102.64 for High Food and Fixed, Food Same | 91.06 and 103.97 | Table 2.5 has these, and the criteria in the same rows follow from them |
# | Table 2.6: ΔBIC 18.81, 22.97, 47.44; ΔAICc 3.03 | 44.90, 3.12, 50.56; 4.02 | These are the differences of the printed criteria |
# | Food Same averages food | It averages temperature too | Table 2.7 has equal decades in that case alone; `pool_temperature=False` |
# | The colour index runs from 1 to 3 | It is 0, 1, 2 or 6.5 | These are the survey's values, and they give Table 2.1 |
# | Table 2.1: p > 0.5. Abstract: since 1969. Figure 2.8: "Fish Differ" | 0.05; 1961; All Differ | The rest of the text has these |
#
# In version 1.0.0 of this book, the curve of food could fall a little below zero. `gulf_of_maine.AS_IN_1_0` holds that setting.
#
# ## The ledger
#
# Each row is a claim of the thesis. [How verdicts are reached](manual/verdicts.md) explains the labels. Lists of scenarios run Low
# Food, High Food, Fixed, and within each rule All Differ, Food Same, Fish Same. Many rows are *tuned*, because we chose the
# averaging to match the thesis's tables. Where a row differs, we tried several readings to find its cause. So its evidence shows one
# way in which the printed number could have arisen, and different rows need different readings.

# %% tags=["hide-input"]
chapter.ledger(claims.findings(**all_settings))
