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
# In the 1990s the Gulf of Maine freshened, its autumn bloom grew, and most of its copepods boomed.
# So did the young stages of *Calanus finmarchicus*. Yet the late stages, on which right whales feed,
# became scarce at the surface. Perhaps the recovering herring ate them. Or perhaps better food let
# more of them fatten and sink into diapause, out of the survey's reach.
#
# The thesis fits nine versions of one small model to the two decades, and concludes that both
# happened. We have its own plankton survey, so this chapter runs on real observations. It redraws
# the 9 figures and 7 tables, fits all nine versions afresh, and then asks how firm the winner is.

# %% tags=["parameters"]
early_average = "arithmetic"  # monthly mean of C1–C4, or "geometric"
late_average = "geometric"  # monthly mean of C5–C6, or "arithmetic"
mortality_exponent = 7.0  # z; 1 is Eq 2.4 as printed
printed_herring = False  # True takes the text's density for the 1980s
resamples = 30  # draws of the survey's years, each with nine new fits

# %% tags=["hide-input"]
import numpy as np
import pandas as pd
from scipy import stats

from calanus.biology import BELEHRADEK_TO_STAGE, MID_MONTH
from calanus.book import Chapter, style, text
from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import experiments, observations, rates, seasons
from calanus.models.gulf_of_maine.likelihood import RESIDUALS, criteria
from calanus.models.gulf_of_maine.scenarios import CONTRASTS, FITTED, RULES, SCENARIOS
from calanus.models.gulf_of_maine.seasons import DAYS, by_decade

chapter = Chapter("gulf_of_maine")
choices = {
    "early_average": early_average,
    "late_average": late_average,
    "mortality_exponent": mortality_exponent,
    "printed_herring": printed_herring,
}
p = gulf_of_maine.Parameters(**choices)
survey, printed = observations.survey(), experiments.printed_fits()
year = seasons.average_years(p, DAYS)["all_differ"]

LABELS = pd.Series({case: scenario.label for case, scenario in SCENARIOS.items()})
DECADES = {"1980s": (style.BLUE, "-"), "1990s": (style.VERMILION, "--")}
RULE_COLOURS = {"low": style.GREEN, "high": style.PURPLE, "fixed": style.GREY}
SERIES = {
    "colour": "Colour index",
    "temperature": "Temperature",
    "centropages": "Centropages",
    "oithona": "Oithona",
    "early": "Calanus C1–C4",
    "late": "Calanus C5–C6",
}


def draw_decades(ax, curves, label="{}", **look):
    for curve, (decade, (colour, dashes)) in zip(curves, DECADES.items(), strict=True):
        ax.plot(DAYS, curve, label=label.format(decade), **{"color": colour, "ls": dashes} | look)
    style.month_axis(ax)


def draw_months(ax, rows, average="arithmetic"):
    for part, (decade, (colour, _)) in zip(by_decade(rows), DECADES.items(), strict=True):
        means = observations.monthly_means(part, average)
        ax.plot(MID_MONTH, means, "o", ms=3, color=colour, label=f"{decade}, monthly mean")


def density_axis(ax, low, high):
    ax.set(yscale="log", ylim=(low, high))
    style.plain_log(ax.yaxis, [x for x in 10.0 ** np.arange(-3, 4) if low <= x <= high])
    ax.set_yticks([], minor=True)  # slow to draw


def legend_below(fig, ax, columns=4):
    fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def days_when(condition):
    runs = ", ".join(f"{first}–{last}" for first, last in experiments.spells(condition))
    return f"days {runs}" if runs else "no day"


# %% [markdown]
# ## What changed between the decades
#
# Once or twice a month, a merchant ship towed a Continuous Plankton Recorder from Boston to Nova
# Scotia, about ten metres down. The recorder traps plankton on a moving band of silk. The silk's
# greenness, the *colour index*, is the only measure of food that spans both decades.

# %% tags=["hide-input"]
fig, ax = style.panels(height=2.8)
draw_decades(ax, year.food)
draw_months(ax, survey[survey.series == "colour"])
ax.set_ylabel("Phytoplankton colour index")
ax.legend(ncols=2)
chapter.figure(
    fig,
    "2.1",
    basis="exact",
    caption="""Food through an average year of each decade. The samples are the thesis's; the smoother,
    a cyclic spline tuned by cross-validation, is our reading of its additive model. It overshoots a
    little below zero.""",
    alt="A tall April peak in the 1980s. In the 1990s a lower, earlier one, and a second in autumn.",
)
bloom_days, autumn_food = DAYS[year.food.argmax(axis=1)], year.food[:, 273:].max(axis=1)
chapter.say(f"""
    In the 1990s the spring bloom was lower, and peaked on {style.date(bloom_days[1])} rather than
    {style.date(bloom_days[0])}. The autumn bloom was {autumn_food[1] / autumn_food[0]:.1f} times as high.
""")
chapter.claim("earlier_bloom", bloom_days, holds=bloom_days[1] < bloom_days[0])
chapter.claim("autumn_bloom", autumn_food, holds=autumn_food[1] > autumn_food[0])

# %% tags=["hide-input"]
taxa = {name: survey[survey.series == name] for name in list(SERIES)[2:]}
fig, axes = style.panels(2, 2, height=4.8, sharex=True)
for ax, rows in zip(axes.flat, taxa.values(), strict=True):
    draw_decades(ax, [seasons.abundance_curve(part, DAYS, p) for part in by_decade(rows)])
    draw_months(ax, rows, late_average)
    ax.set_yscale("log")
    density_axis(ax, *ax.get_ylim())
for ax in axes[:, 0]:
    ax.set_ylabel("Animals (m⁻³)")
style.letter(axes, [SERIES[name] for name in taxa])
legend_below(fig, axes[0, 0])
chapter.figure(
    fig,
    "2.2",
    basis="exact",
    caption=f"""Four kinds of copepod in {taxa["late"].n.sum():,} samples: periodic splines through the
    logarithms of {late_average} monthly means.""",
    alt="The first three taxa are more abundant in the 1990s. Late Calanus are scarcer, except in spring.",
)
means = {n: [observations.pooled(d)[0] for d in by_decade(rows)] for n, rows in taxa.items()}
rise = {name: later / earlier for name, (earlier, later) in means.items()}
ahead = year.late[1] > year.late[0]
chapter.say(f"""
    Panel D is the puzzle. Over all samples, *Centropages* rose {rise["centropages"]:.1f}-fold,
    *Oithona* {rise["oithona"]:.1f}-fold and young *Calanus* {rise["early"]:.1f}-fold. But the late
    stages of the 1990s exceed those of the 1980s only on {days_when(ahead)}.
""")
chapter.claim("small_copepods", [rise["centropages"], rise["oithona"]])
chapter.claim("early_stages_rose", rise["early"], holds=rise["early"] > 1)
in_spring = (DAYS > 59) & (DAYS < 181)
chapter.claim(
    "late_stages_fell", f"higher on {days_when(ahead)}", holds=not ahead[~in_spring].any()
)
meeting = experiments.spells(ahead)
chapter.claim("decades_meet", meeting[0][0] if meeting else np.nan)

# %% tags=["hide-input"]
tests = experiments.decade_tests(p)
QUARTERS = ["Jan–Mar", "Apr–Jun", "Jul–Sep", "Oct–Dec"]
shown = pd.DataFrame({
    "Series": [SERIES[name] for name, _ in tests.index],
    "Months": [QUARTERS[quarter - 1] for _, quarter in tests.index],
    "t printed": tests.printed_t,
    "t ours": tests.t.round(2),
    "df printed": tests.printed_df,
    "df ours": tests.df,
    "p printed": tests.printed_p.str.replace("<", "≪ "),
    "p ours": [float(f"{x:.2g}") for x in tests.p],
})  # fmt: skip
chapter.table(
    shown,
    "2.1",
    basis="substitute",
    caption="""Student's t for the 1980s less the 1990s, on untransformed samples. Only the temperatures
    are substitutes.""",
)
agree = (tests.printed_p.str.lstrip("<").astype(float) < 0.05) == (tests.p < 0.05)
without_cruise = experiments.decade_tests(p.changed(keep_june_1994=False)).loc["late", 2]
chapter.say(f"""
    The survey is plainly the same one, and {agree.sum()} of the {len(agree)} verdicts at the 5 % level
    agree. One of them is fragile. The spring *increase* of the late stages rests on a single cruise
    in June 1994: without it t is {without_cruise.t:+.2f}. Samples from one cruise are not independent,
    so all these p values are too small.
""")
for name in SERIES:
    chapter.claim(f"t_{name}", tests.t[name])
chapter.claim("degrees_of_freedom", tests.df["late"])
chapter.claim("significance", f"{agree.sum()} of {len(agree)} agree", holds=agree.all())
water = tests.loc["temperature"]
colder = (water.p < 0.05) & (water.t > 0)
chapter.claim("colder_winters", water.p, holds=colder[1] and (water.p < 0.05).sum() == 1)

# %% [markdown]
# ## The model
#
# It follows two stages at the surface, the C5 that are not in diapause and the adults, through one
# average year of each decade. The stage before them, $C_4$, is read from the survey.
#
# $$
# \begin{aligned}
# \frac{dC_5}{dt} &= p\,\frac{C_4}{D_4} - \frac{G_5 H\,C_5}{q + C_5 + C_6} - \frac{C_5}{D_5} - m_5 C_5 \\
# \frac{dC_6}{dt} &= \frac{C_5}{D_5} - \frac{G_6 H\,C_6}{q + C_5 + C_6} - m_6 C_6
# \end{aligned}
# $$
#
# A stage lasts $D_i$ days, fewer in warm water. Each of the $H$ herring in a cubic metre can eat
# $G_i$ copepods a day, and gets half of that when there are $q$. All other deaths climb steeply with
# temperature:
#
# $$
# m_i = d_i \left[ \gamma_0 + (1 - \gamma_0) \left( T / T_c \right)^z \right]
# $$
#
# Food acts only through $p$, the share of C4 that stays at the surface. The rest go into diapause
# and leave the model. There are three **rules** for it:
#
# - **Low Food**: the hungry stay, because they lack the fat for diapause. As the colour index rises
#   from $C_l$ to $C_h$, $p$ falls from $p_h$ to $p_l$.
# - **High Food**: the well fed stay, to breed. The same ramp runs upwards.
# - **Fixed**: $p$ is constant.
#
# Each rule meets three **cases**. In *All Differ*, each decade has its own food and herring. *Food
# Same* averages food and temperature over both, and *Fish Same* averages the herring. The C4 and
# the January stock always differ. Here are the Low Food rule and the supply of C5, in the 1980s:

# %%
thresholds = p.low_threshold, p.high_threshold
share = np.interp(year.food[0], thresholds, [p.high_share, p.low_share])
moulting = year.c4[0] / rates.stage_duration("C4", year.temperature[0])
staying = np.average(share, weights=moulting)
chapter.say(f"Of the year's C4, {staying:.0%} stay at the surface.")

# %% tags=["hide-input"]
fig, axes = style.panels(1, 2, height=2.8)
hauls = observations.table("c4_share_months").query("source == 'wilkinson'")
axes[0].plot(DAYS, seasons.c4_share(DAYS, p), color=style.INK, label="local regression")
axes[0].errorbar(
    MID_MONTH[hauls.month - 1],
    hauls["mean"],
    hauls.sd / np.sqrt(hauls.n),
    fmt="o",
    ms=3,
    lw=0.7,
    color=style.GREY,
    label="monthly mean ± SE",
)
axes[0].set(ylabel="C4 / (C1 to C4)", ylim=(0, 1.05))
style.month_axis(axes[0])
draw_decades(axes[1], year.c4)
axes[1].set(ylabel="C4 (m⁻³)", ylim=0)
for ax in axes:
    ax.legend(loc="upper left")
style.letter(axes, ["Share of C4", "Density of C4"], letters="ab")
chapter.figure(
    fig,
    "2.3",
    basis="substitute",
    caption="""The survey lumps C1 to C4, so net hauls supply the share of C4. Ours are J. Runge's from
    Wilkinson Basin, to 2007; the thesis had his from several stations. Months with under three hauls
    have no point.""",
    alt="The share of C4 is least in April and near one in late autumn. C4 peak in early summer, higher in the 1990s.",
)
main_season = year.c4[:, 79:280].sum(axis=1) / year.c4.sum(axis=1)
chapter.say(f"""
    The 1990s supply {year.c4[1].sum() / year.c4[0].sum():.1f} times as many C4. Whatever explains the
    decline must first undo that.
""")
chapter.claim("c4_season", main_season, holds=main_season.min() > 0.8)

# %% tags=["hide-input"]
fig, ax = style.panels(height=2.6)
draw_decades(ax, year.temperature)
draw_months(ax, observations.temperatures(p.temperature_source))
ax.set_ylabel("Surface temperature (°C)")
ax.legend(loc="upper left")
chapter.figure(
    fig,
    "2.4",
    basis="substitute",
    caption="""Surface temperature in Wilkinson Basin from NOAA's satellite analysis, which starts in
    September 1981. The thesis used the Bedford Institute's measurements.""",
    alt="Two nearly equal annual cycles, coldest in March and warmest in August.",
)
winter, summer = year.temperature[:, :90].mean(axis=1), year.temperature.max(axis=1)
chapter.say(f"""
    The decades hardly differ: winters were {winter[0] - winter[1]:.1f} °C colder in the 1990s, and the
    summer peak was {summer[1] - summer[0]:.1f} °C warmer.
""")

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
    caption=r"""The copepods. A stage lasts $D_i = (a_{i+1} - a_i)(T + T_d)^\beta$ days. Fitted values
    are those printed for Low Food, All Differ.""",
)
declared = list(p.declarations())
herring_names = declared[
    declared.index("herring_biomass_1980s") : declared.index("printed_herring")
]
chapter.parameter_table(
    p,
    "2.3",
    names=["half_saturation", *herring_names],
    caption=r"""The herring. One fish can eat $G_i = H_{wt}\,C_{\max}\,f / wt_i$ copepods a day, with its
    weight in grams.""",
)
stock = rates.herring_stock(p.changed(printed_herring=False))
biomass_rise = p.herring_biomass_1990s / p.herring_biomass_1980s
chapter.say(f"""
    That makes {stock[0]:.4f} herring per m² in the 1980s and {stock[1]:.4f} in the 1990s. The text agrees
    on the second, but its first is {stock[0] / rates.PRINTED_HERRING_1980S:.0f} times smaller. The rise
    is {biomass_rise:.1f}-fold in weight and {stock[1] / stock[0]:.1f}-fold in number.
""")
chapter.claim("herring_1980s", stock[0])
chapter.claim("herring_1990s", stock[1] * rates.herring_season(p)[[0, 6]])
chapter.claim("herring_summer_1980s", rates.PRINTED_HERRING_1980S * rates.herring_season(p).max())
chapter.claim("herring_rise", biomass_rise)

# %% [markdown]
# ## Nine fits
#
# A fit compares the logarithm of $C_5 + C_6$ with panel D of Figure 2.2, week by week in both decades.
# It minimises $L$, the negative log-likelihood of normal errors, over $T_c$, $q$ and the two thresholds.
#
# The thesis does not say how it averaged its samples, and that turns out to matter most. We take
# **arithmetic** monthly means of the young stages and **geometric** ones of the late stages, and
# logarithms to base 10, because these come closest to its tables. Agreement in $T_c$, $q$ and $L$, and
# in the winner, is therefore tuned.

# %%
fits = gulf_of_maine.fit(**choices)
at_printed, refitted = {}, {}
for case in gulf_of_maine.CASES:
    best = experiments.fitted_settings(fits, case)
    at_printed[case] = gulf_of_maine.run(case, **choices)
    refitted[case] = gulf_of_maine.run(case, **choices, **best)

# %% tags=["hide-input"]
shown = pd.DataFrame({"Scenario": LABELS})
for name, symbol, places in zip(FITTED, ["T_c", "q", "C_l", "C_h"], [2, 0, 3, 3], strict=True):
    shown[f"${symbol}$ printed"], shown[f"${symbol}$ ours"] = (
        printed[name],
        fits[name].round(places),
    )
chapter.table(
    shown,
    "2.4",
    basis="substitute",
    digits=4,
    caption="The fitted parameters: $T_c$ in °C, $q$ per m³, and the thresholds of colour index.",
)
cases_of = {rule: [f"{rule}_{contrast}" for contrast in CONTRASTS] for rule in RULES}
for rule, cases in cases_of.items():
    chapter.claim(f"critical_temperature_{rule}", fits.critical_temperature[cases])
    chapter.claim(f"likelihood_{rule}", fits.L[cases])
chapter.claim("half_saturation_food", fits.half_saturation[:6])
chapter.claim("half_saturation_fixed", fits.half_saturation[6:])
for rule in "low", "high":
    chapter.claim(f"thresholds_{rule}", fits.loc[cases_of[rule], list(FITTED[2:])].to_numpy())
misses = (fits[list(FITTED[:2])] / printed[list(FITTED[:2])] - 1).abs()
held = (experiments.q_at_printed_thresholds(p) / printed.half_saturation - 1).abs()
chapter.say(f"""
    Our $T_c$ is within {misses.critical_temperature.max():.0%} of the print. Our $q$ is within
    {misses.half_saturation[6:].max():.0%} under the Fixed rule, but out by up to
    {misses.half_saturation[:6].max():.0%} under the food rules, and by up to {held.max():.0%} if we keep
    the printed thresholds. Our own thresholds are far from those, for reasons that the likelihood
    surface will show.
""")


# %% tags=["hide-input"]
def show_rule(rule, number, alt):
    fig, axes = style.panels(2, 2, height=4.9, sharex=True, sharey=True)
    for ax, case in zip(axes.flat, cases_of[rule], strict=False):
        draw_decades(ax, at_printed[case].late_stages, "{}, printed", lw=3.5, alpha=0.3, ls="-")
        draw_decades(ax, refitted[case].late_stages, "{}, refitted")
    draw_decades(axes[1, 1], year.late)
    draw_months(axes[1, 1], taxa["late"], late_average)
    for ax in axes[:, 0]:
        density_axis(ax, min(0.1, year.late.min() / 1.5), max(300, year.late.max() * 1.5))
        ax.set_ylabel("C5 + C6 (m⁻³)")
    style.letter(axes, [*CONTRASTS.values(), "The survey"])
    legend_below(fig, axes[0, 0])
    caption = f"""The {RULES[rule]} rule in its three cases, at the printed parameters (pale) and at
    ours, beside the survey."""
    chapter.figure(fig, number, basis="substitute", caption=caption, alt=alt)


lower = {case: np.less(*run.late_stages.values[::-1]) for case, run in at_printed.items()}
show_rule("low", "2.5", "Summer peaks in every panel, with the 1990s below the 1980s in autumn.")
ratios = 10 ** at_printed["low_all_differ"].residual
chapter.say(f"""
    This rule can hold the 1990s down in autumn even with equal herring (C), because richer food sends
    more C4 into diapause. The fit is loose all the same. At the printed parameters, panel A runs from
    {1 / ratios.min():.1f} times too low to {ratios.max():.1f} times too high.
""")

# %% tags=["hide-input"]
show_rule("high", "2.6", "With equal herring the 1990s lie above the 1980s for most of the year.")
chapter.say(f"""
    Here the herring must do all the work. With equal herring, the 1990s lie below the 1980s on only
    {lower["high_fish_same"].sum()} days of the year; in the survey they do on {(~ahead).sum()}.
""")

# %% tags=["hide-input"]
show_rule(
    "fixed", "2.7", "Much as under the High Food rule; printed and refitted curves nearly coincide."
)
chapter.say(f"""
    The same holds with a fixed share: {lower["fixed_fish_same"].sum()} days. Panels A and B are almost
    equal, since only temperature separates them.
""")
shares_lower = pd.Series({case: days.mean() for case, days in lower.items()})
with_herring = shares_lower[~shares_lower.index.str.endswith("fish_same")]
chapter.claim("herring_give_the_pattern", with_herring, holds=with_herring.min() > 0.5)
without = shares_lower.drop(with_herring.index)
chapter.claim("food_alone", without, holds=list(without > 0.5) == [True, False, False])
for rule in "high", "fixed":
    days = lower[f"{rule}_fish_same"]
    chapter.claim(f"{rule}_early_deficit", days.argmin())
later = {rule: lower[f"{rule}_fish_same"][104:].sum() for rule in ("high", "fixed")}
chapter.claim("later_excess", list(later.values()), holds=max(later.values()) <= 14)

# %% [markdown]
# ### Which is best?
#
# Akaike's criterion charges each scenario for its $k$ parameters, and the Bayesian one charges more:
#
# $$
# \mathrm{AICc} = 2L + 2k + \frac{2k(k+1)}{n-k-1} \qquad \mathrm{BIC} = 2L + k \ln n
# $$
#
# The lowest wins. A scenario's weight is proportional to $e^{-\Delta/2}$, where Δ is its AICc above
# the winner's. We keep the thesis's $n = 52$, although two decades give twice as many residuals.


# %% tags=["hide-input"]
def stacked(sources, columns, order):
    """A row for each source under each scenario."""
    rows = pd.concat(sources, names=["Source", "case"]).swaplevel().loc[order, list(columns)]
    rows = rows.rename(index=LABELS, level="case").rename_axis(["Scenario", "Source"])
    return rows.rename(columns=columns).reset_index()


recomputed = criteria(printed.L, printed.k)
sources = {"printed": printed, "from its L": recomputed, "refitted": fits}
names = {"L": "L", "k": "k", "BIC": "BIC", "delta_BIC": "ΔBIC", "AICc": "AICc"}
names |= {"delta_AICc": "ΔAICc"}
shown = stacked(sources, names | {"weight": "Weight"}, printed.AICc.sort_values().index)
chapter.table(
    shown.round(2).assign(Weight=[float(f"{w:.3g}") for w in shown.Weight]),
    "2.5",
    basis="substitute",
    digits=5,
    caption="All nine scenarios in the thesis's order: as printed, recomputed from its L, and refitted.",
)
ranked = fits.sort_values("AICc")
winner, runner_up = ranked.index[:2]
lead = experiments.lead(fits.delta_AICc.to_frame().T).item()
chapter.say(f"""
    Our winner is **{LABELS[winner]}**, with a weight of {ranked.weight.iloc[0]:.2f}. It leads by
    {ranked.delta_AICc.iloc[1]:.1f}, where the thesis's leads by {recomputed.delta_AICc.nsmallest(2).iloc[1]:.1f}.
    The runner-up is {LABELS[runner_up]}.
""")
for column in "BIC", "delta_BIC", "AICc", "delta_AICc":
    chapter.claim(f"arithmetic_{column}", recomputed[column])
chapter.claim("arithmetic_weights", recomputed.weight[1:])
chapter.claim("sign_of_likelihood", criteria(-printed.L, printed.k).AICc.iloc[0])
chapter.claim("winner", LABELS[winner], holds=winner == experiments.THESIS_WINNER)
by_bic = fits.BIC.idxmin()
chapter.claim("winner_by_bic", LABELS[by_bic], holds=by_bic == experiments.THESIS_WINNER)
chapter.claim("margin", lead)
chapter.claim("winning_weight", fits.weight.iloc[0], holds=fits.weight.iloc[0] >= 0.999)
chapter.claim("runner_up", LABELS[runner_up], holds=runner_up == "low_fish_same")
fixed_best, food_rules = fits.AICc[cases_of["fixed"]].min(), fits.AICc[:5]
chapter.claim(
    "food_beats_fixed", (food_rules < fixed_best).sum(), holds=food_rules.max() < fixed_best
)
worst = ranked.index[-2:]
chapter.claim(
    "worst", "; ".join(LABELS[worst]), holds={*worst} == {"high_fish_same", "fixed_fish_same"}
)

# %% tags=["hide-input"]
within = {
    source: table.assign(
        delta_BIC=experiments.within_rules(table.BIC),
        delta_AICc=experiments.within_rules(table.AICc),
    )
    for source, table in sources.items()
}
within["printed"] = printed.assign(
    L=printed.within_L, delta_BIC=printed.within_delta_BIC, delta_AICc=printed.within_delta_AICc
)
chapter.table(
    stacked(within, {key: name for key, name in names.items() if key != "k"}, LABELS.index).round(
        2
    ),
    "2.6",
    basis="substitute",
    digits=5,
    caption="The three cases within each rule. The middle rows start from the L of Table 2.5.",
)
checked = ["L", "delta_BIC", "delta_AICc"]
wrong = (within["printed"][checked] - within["from its L"][checked]).abs() > 0.025
gaps = within["refitted"].delta_AICc
chapter.say(f"""
    Of the printed cells, {wrong.sum().sum()} do not follow from Table 2.5; none changes a ranking. In our
    fits, Fish Same trails the best case of its rule by {gaps[without.index].min():.0f} or more.
""")
for column in checked:
    chapter.claim(f"within_{column}", within["from its L"][column])
all_differ = gaps[gaps.index.str.endswith("all_differ")]
chapter.claim("all_differ_best", all_differ, holds=(all_differ == 0).all())
chapter.claim("herring_needed", gaps[without.index], holds=gaps[without.index].min() > 10)
low_pair = fits.AICc[["low_fish_same", "low_food_same"]]
chapter.claim("food_before_fish", low_pair, holds=low_pair.is_monotonic_increasing)

# %% [markdown]
# ### What the fits imply

# %% tags=["hide-input"]
deaths = experiments.mortality_table(at_printed)
sources = {"printed": printed, "ours": deaths}
headings = {column: column.replace("_", " ").replace("c", "C", 1) for column in deaths}
chapter.table(
    stacked(sources, headings, LABELS.index).round(2),
    "2.7",
    basis="substitute",
    caption="""Background mortality per day: each decade's mean, and the mean of the two summer peaks.
    Ours use the printed $T_c$.""",
)
peaks = experiments.implied_peak_temperature(p.changed(mortality_exponent=7))
linear_peaks = experiments.implied_peak_temperature(p.changed(mortality_exponent=1))
pooled = peaks.index.str.endswith("food_same")
chapter.say(f"""
    This table settles a misprint. Eq 2.4 has lost its exponent, and without one the printed peaks need
    a sea of {linear_peaks.min():.0f} °C or more. With $z = 7$, the six scenarios that share their
    temperatures all imply a summer of {peaks[~pooled].min():.2f} to {peaks[~pooled].max():.2f} °C.
    Notice also how severe the rates are: at the peak a C5 of the thesis's winner can expect to live
    for {24 / deaths.c5_peak.iloc[0]:.0f} hours.
""")
for rule, cases in cases_of.items():
    chapter.claim(f"mortality_{rule}", deaths.loc[cases].iloc[:, :3].to_numpy())
chapter.claim("adult_mortality", deaths.c6_peak)
chapter.claim("printed_exponent", linear_peaks.min(), holds=linear_peaks.max() < 30)
chapter.claim("one_summer", np.ptp(peaks[~pooled]), holds=np.ptp(peaks[~pooled]) < 0.1)
chapter.claim("one_pooled_summer", np.ptp(peaks[pooled]), holds=np.ptp(peaks[pooled]) < 0.1)

# %% tags=["hide-input"]
fig, axes = style.panels(1, 3, height=3, sharey=True)
for ax, contrast in zip(axes, CONTRASTS, strict=True):
    draw_decades(ax, at_printed[f"low_{contrast}"].food)
    for rule in "low", "high":
        levels = printed.loc[f"{rule}_{contrast}", list(FITTED[2:])]
        label = f"{RULES[rule]} thresholds"
        ax.hlines(levels, 0, 365, RULE_COLOURS[rule], ":", lw=1.2, label=label)
axes[0].set_ylabel("Phytoplankton colour index")
style.letter(axes, CONTRASTS.values())
legend_below(fig, axes[0])
chapter.figure(
    fig,
    "2.8",
    basis="exact",
    caption="Food against the printed thresholds. Most pairs are too close to tell apart.",
    alt="The Low Food thresholds graze the troughs of the food curves. The High Food ones lie above the peaks.",
)
richest = max(at_printed[case].food.max().item() for case in cases_of["high"])
lowest = printed.low_threshold[cases_of["high"]].min()
chapter.say(f"""
    Food never exceeds {richest:.2f}, and the printed High Food thresholds start at {lowest:.2f}. So that
    rule, as printed, never responds to food: it is a fixed share of {p.low_share}, and $L$ is flat in its
    thresholds. An optimiser that starts there stays there.
""")
chapter.claim("high_thresholds_unreached", richest, holds=richest < lowest)
stuck = pd.Series({case: at_printed[case].negative_log_likelihood.item() for case in SCENARIOS})
chapter.claim("likelihood_at_printed", stuck)

# %% tags=["hide-input"]
fig, axes = style.panels(2, 3, height=3.8, sharex=True, sharey=True)
for row, (decade, (colour, _)) in enumerate(DECADES.items()):
    for ax, case in zip(axes[row], cases_of["low"], strict=True):
        pale = {"lw": 3.5, "alpha": 0.3, "label": "printed"}
        ax.plot(DAYS, at_printed[case].surface_share[row], color=colour, **pale)
        ax.plot(DAYS, refitted[case].surface_share[row], color=colour, lw=1, label="refitted")
        style.month_axis(ax)
    axes[row, 0].set(ylabel=f"Share staying, {decade}", ylim=(0, 1))
style.letter(axes, [*CONTRASTS.values()] * 2)
legend_below(fig, axes[0, 0])
chapter.figure(
    fig,
    "2.9",
    basis="substitute",
    caption="The share $p$ of C4 that stays at the surface under the Low Food rule.",
    alt="In the 1980s the share is high in winter and parts of summer. In the 1990s it is mostly low, but for June.",
)
raised = {c: at_printed[c].surface_share.values[1] > p.low_share + 0.01 for c in cases_of["low"]}
chapter.say(f"""
    Under this rule, the poor food of late summer in the 1980s kept animals at the surface. That hangs on
    small wiggles of the food curve. Ours dips under the printed All Differ threshold on
    {days_when(raised["low_all_differ"])} of the 1990s, which makes the June spike of Figure 2.5A; the
    thesis's evidently did not.
""")
for case in "low_all_differ", "low_food_same":
    chapter.claim(
        f"share_{case}", f"raised on {days_when(raised[case])}", holds=not raised[case].any()
    )
spell = np.flatnonzero(raised["low_fish_same"]) + 1
chapter.claim("share_low_fish_same", [spell.min(), spell.max()] if len(spell) else [np.nan] * 2)

# %% [markdown]
# The slider sets both thresholds to one value, so that $p$ switches abruptly. As the value rises past a
# trough of the food curve, that season gains a burst of copepods.


# %% tags=["hide-input"]
def draw_switch(level):
    result = gulf_of_maine.run("low_all_differ", Cl=level, Ch=level, **choices)
    fig, ax = style.panels(height=2.6)
    draw_decades(ax, year.late, "{}, survey", lw=3.5, alpha=0.3, ls="-")
    draw_decades(ax, result.late_stages, "{}, model")
    density_axis(ax, 0.1, 1000)
    ax.set(ylabel="C5 + C6 (m⁻³)", title=f"L = {result.negative_log_likelihood:.1f}")
    ax.legend(loc="upper left", ncols=2)
    return fig


chapter.slider(
    draw_switch,
    np.linspace(0.05, 0.45, 9),
    label="Colour index at which Low Food, All Differ switches",
    shown_as="{:.2f}",
    alt="Modelled and observed late stages through the year in both decades.",
)

# %% [markdown]
# ## Does the conclusion hold?
#
# ### The likelihood is rough
#
# At each pair of thresholds we fit $T_c$ and $q$ again. Our optimiser does the same on a coarser
# grid, and then frees all four parameters from the best pairs.

# %% tags=["hide-input"]
quick = p.changed(steps_per_day=1)  # ample for L, and this section refits many times
fig, axes = style.panels(1, 2, height=3.6)
surfaces = {}
for ax, (case, top) in zip(axes, {"low_all_differ": 1, "high_food_same": 5}.items(), strict=True):
    levels = np.linspace(0, top, 61)
    surfaces[case] = experiments.threshold_surface(case, levels, quick) - fits.L.min()
    colours = {"cmap": style.AMOUNT.reversed(), "vmin": 0, "vmax": 20, "rasterized": True}
    mesh = ax.pcolormesh(levels, levels, surfaces[case], **colours)
    for table, mark, label in (printed, "o", "printed"), (fits, "*", "refitted"):
        place = table.loc[case, list(FITTED[2:])]
        ax.plot(*place, mark, ms=9, mfc="white", mec=style.INK, label=label)
    ax.set(xlabel="$C_l$ (colour index)", ylabel="$C_h$ (colour index)", aspect=1)
axes[0].legend(loc="lower right")
fig.colorbar(mesh, ax=axes, label="L above the best of all nine", extend="max", shrink=0.8)
style.letter(axes, LABELS[list(surfaces)])
chapter.figure(
    fig,
    "surface",
    basis="substitute",
    caption="The likelihood over the two thresholds, for the thesis's winner and its nearest rival.",
    alt="A: two broad hollows, with ridges between them. B: a valley at low thresholds, and a wide plateau that holds the printed point.",
)
surface = surfaces["low_all_differ"]
plausible = surface.where(surface < surface.min() + 3).to_series().dropna().reset_index()
chapter.say(f"""
    Within 3 of the least $L$ in panel A, roughly a 95 % region if the errors were independent, $C_l$ runs
    from {plausible.low_threshold.min():.2f} to {plausible.low_threshold.max():.2f} and $C_h$ from
    {plausible.high_threshold.min():.2f} to {plausible.high_threshold.max():.2f}. The data do not pin
    them down to three decimals. In panel B the printed point sits on the plateau, where our $L$ is
    {stuck["high_food_same"] - fits.L["high_food_same"]:.1f} above that rule's best. A search that stops
    there flatters the winner.
""")

# %% [markdown]
# ### Other choices give other winners
#
# Next we change the reading of the thesis, a little at a time, and fit all nine again. Then we
# keep our reading and draw each decade's ten years of survey anew, with replacement.

# %%
varied = experiments.variants(quick)
redrawn = experiments.resampled(quick, resamples, seed=0)

# %% tags=["hide-input"]
readings = pd.concat([fits.delta_AICc.to_frame("Our reading").T, varied])
leads, winners = experiments.lead(readings).sort_values(), readings.idxmin(axis=1)
fig, ax = style.panels(height=4.3)
blank = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
for row, (label, margin) in enumerate(leads.items()):
    ax.barh(row, margin, color=RULE_COLOURS[SCENARIOS[winners[label]].rule], label=label)
    if margin < 0:
        ax.text(1, row, f"{LABELS[winners[label]]} wins", va="center", size=8, bbox=blank)
ax.axvline(0, color=style.INK, lw=0.7)
ax.axvline(printed.delta_AICc.nsmallest(2).iloc[1], color=style.INK, lw=0.7, ls=":")
ax.set_yticks(range(len(leads)), leads.index)
ax.get_yticklabels()[leads.index.get_loc("Our reading")].set_weight("bold")
ax.set(xlabel="Lead of Low Food, All Differ over its best rival (AICc)", xmargin=0.1, ymargin=0.02)
chapter.figure(
    fig,
    "choices",
    basis="substitute",
    caption="""The thesis's winner under other readings. Green bars are won by the Low Food rule and
    purple ones by High Food. The dotted line is the printed lead.""",
    alt="Bars run from a large lead to a larger deficit. The largest deficits come from arithmetic means of both series.",
)
alike = ["Both series arithmetic", "Both series geometric"]
kept = winners[varied.index] == experiments.THESIS_WINNER
chapter.say(f"""
    It wins {kept.sum()} of the {len(kept)} other readings. The two most natural ones average the
    young and the late stages alike. With arithmetic means its lead is {text.number(round(leads[alike[0]]))} and the winner is
    {LABELS[winners[alike[0]]]}; with geometric means, {text.number(round(leads[alike[1]]))} and
    {LABELS[winners[alike[1]]]}. Fish Same wins {winners.str.endswith("fish_same").sum() or "none"} of the
    readings, and the Fixed rule {winners.str.startswith("fixed").sum() or "none"}.
""")
chapter.claim("averaged_alike", leads[alike], holds=leads[alike].min() > 0)

# %% tags=["hide-input"]
wins = redrawn.idxmin(axis=1).value_counts().reindex(LABELS.index, fill_value=0)
redrawn_leads = experiments.lead(redrawn)
fig, axes = style.panels(1, 2, height=2.9)
colours = [RULE_COLOURS[scenario.rule] for scenario in SCENARIOS.values()]
axes[0].bar_label(axes[0].barh(LABELS, wins, color=colours), padding=2, size=8)
axes[0].set(xlabel="Draws won", xmargin=0.1)
axes[0].invert_yaxis()
axes[1].ecdf(redrawn_leads, color=style.INK)
axes[1].axvline(0, color=style.GREY, lw=0.7)
axes[1].axvline(printed.delta_AICc.nsmallest(2).iloc[1], color=style.INK, lw=0.7, ls=":")
axes[1].set(xlabel="Lead of Low Food, All Differ (AICc)", ylabel="Share of draws with less")
style.letter(axes, ["Winners", "Margins"])
chapter.figure(
    fig,
    "resampling",
    basis="substitute",
    caption=f"""{resamples} resamplings of the survey's years. Temperature, herring and the share of C4
    stay as they are. The dotted line is the printed lead.""",
    alt="Low Food, All Differ wins most draws but far from all, and its lead is seldom as large as the printed one.",
)
won = wins[experiments.THESIS_WINNER]
interval = stats.binomtest(won, resamples).proportion_ci()
chapter.say(f"""
    The thesis's winner takes {won} of {resamples} draws. So few draws put its true share anywhere from
    {interval.low:.0%} to {interval.high:.0%}; raise `resamples` to narrow that. Fish Same takes
    {wins[without.index].sum() or "none"}.
""")
chapter.claim("resampled_years", f"{won} of {resamples} draws", holds=won >= 0.95 * resamples)

# %% [markdown]
# ### The weeks are not independent
#
# The likelihood counts every week as fresh evidence. But the weeks are read off curves through
# monthly means, and a model that is too high in one week is too high in the next.

# %% tags=["hide-input"]
best_run = refitted[experiments.THESIS_WINNER]
residuals = best_run.residual
fig, axes = style.panels(1, 2, height=3.2)
for errors, (decade, (colour, dashes)) in zip(residuals, DECADES.items(), strict=True):
    axes[0].plot(7 * residuals.week - 3.5, errors, dashes, marker=".", color=colour, label=decade)
axes[0].axhline(0, color=style.GREY, lw=0.7)
axes[0].set_ylabel("log₁₀ (model / survey)")
axes[0].legend(loc="upper left")
style.month_axis(axes[0])
counts = np.geomspace(2, RESIDUALS, 40)
weights = pd.DataFrame([experiments.discounted(fits, count).weight for count in counts])
for rule, cases in cases_of.items():
    axes[1].plot(counts, weights[cases].sum(axis=1), color=RULE_COLOURS[rule], label=RULES[rule])
axes[1].set(xscale="log", xlabel="Independent residuals", ylabel="Weight of the rule", ylim=(0, 1))
style.plain_log(axes[1].xaxis, [2, 5, 12, 24, 52, RESIDUALS])
axes[1].legend(loc="center left")
style.letter(axes, ["Residuals", "Evidence"])
chapter.figure(
    fig,
    "residuals",
    basis="substitute",
    caption="""(A) Weekly residuals of Low Food, All Differ, refitted. (B) The Akaike weight of each rule,
    summed over its cases, when L is scaled down to fewer independent residuals.""",
    alt="The residuals form slow waves. As the independent residuals get fewer, the weight passes from Low Food to Fixed.",
)
lag_one = experiments.autocorrelation(residuals, [1]).item()
normality = stats.shapiro(residuals.values.ravel()).pvalue
monthly = experiments.discounted(fits, 24).weight[experiments.THESIS_WINNER]
chapter.say(f"""
    One week's residual has a correlation of {lag_one:.2f} with the next. By the usual rule,
    $n(1-\\rho)/(1+\\rho)$, the {RESIDUALS} residuals are then worth about
    {RESIDUALS * (1 - lag_one) / (1 + lag_one):.0f}. Even if each of the 24 monthly means were
    independent, the weight of the thesis's winner would be {monthly:.2f}. A better course is to put the
    correlation into the likelihood and fit again.
""")
chapter.claim("residual_mean", best_run.residual_mean)
chapter.claim("residual_sd", best_run.residual_sd)
chapter.claim("residuals_normal", normality, holds=normality > 0.05)
chapter.claim("residuals_independent", lag_one, holds=abs(lag_one) < 2 / np.sqrt(RESIDUALS))
implied_sd = np.sqrt(np.exp(2 * printed.L.iloc[0] / RESIDUALS - 1) / (2 * np.pi))
chapter.claim("sd_from_likelihood", implied_sd)

# %% tags=["hide-input"]
correlated = experiments.with_correlated_errors(quick, [0.95, 0.98, 0.99, 0.995, 0.998])
shown = pd.DataFrame({
    "Scenario": LABELS,
    "ΔAICc, independent": fits.delta_AICc.round(1),
    "ΔAICc, correlated": correlated.delta_AICc.round(1),
    "Weight, correlated": correlated.weight.round(2),
    "ρ": correlated.correlation,
})  # fmt: skip
chapter.table(
    shown,
    "correlated",
    basis="substitute",
    caption="""All nine refitted with autoregressive errors, in which each week's error is ρ times the last
    one's plus fresh noise. Each scenario takes the best of five values of ρ, at the cost of one more parameter.""",
)
chapter.say(f"""
    The whole field now lies within {correlated.delta_AICc.max():.1f} of the best, and no scenario has a
    weight above {correlated.weight.max():.2f}. Fish Same keeps {correlated.weight[without.index].sum():.2f}
    between its three rules, so even the case for herring weakens.
""")
rivals = correlated.delta_AICc.drop(experiments.THESIS_WINNER)
chapter.claim("rivals_ruled_out", rivals, holds=rivals.min() > 10)

# %% [markdown]
# ## Exercises
#
# **1. Who does the killing?** In the refitted Low Food, All Differ, what share of the deaths of C5 is
# due to herring in each decade?

# %% tags=["solution"]
result = refitted["low_all_differ"]
eaten = (result.c5_predation * result.c5).sum("day")
others = (result.c5_death_rate * result.c5).sum("day")
early, late = eaten / (eaten + others)
chapter.say(f"{early:.0%} in the 1980s and {late:.0%} in the 1990s.")

# %% [markdown]
# **2. Fewer herring in winter.** The thesis suspects that its scale of herring scores is not linear, so
# that it has too many fish in winter. Lower `winter_herring` from 1 and fit again. Does the fit improve,
# and does the winner survive?

# %% tags=["solution"]
for winter in 0.5, 0.25, 0.1:
    again = gulf_of_maine.fit(winter_herring=winter, **choices)
    best = again.AICc.idxmin()
    name, misfit = LABELS[best], again.L[best]
    chapter.say(f"At {winter}, {name} wins with L = {misfit:.1f}.")

# %% [markdown]
# **3. A fair fixed rule.** The food rules can keep as few as a tenth of the C4 at the surface, while
# the fixed rule must keep three tenths. How much of their advantage is due to that, and not to food?

# %% tags=["solution"]
fairer = gulf_of_maine.fit(fixed_share=0.1, **choices)
before, after = (f.delta_AICc["fixed_all_differ"] for f in (fits, fairer))
chapter.say(f"With p = 0.1, Fixed, All Differ has a ΔAICc of {after:.1f}, not {before:.1f}.")

# %% [markdown]
# ## The ledger
#
# Lists by scenario run Low Food, High Food, Fixed, and within each All Differ, Food Same, Fish Same.

# %% tags=["remove-input"]
chapter.ledger()

# %% [markdown]
# ## Corrections
#
# We have only the thesis's text, so the lost exponent may be the extraction's. The first two rows
# together are `gulf_of_maine.AS_PRINTED`, and each is one of the readings above.
#
# | Printed | Here | Why, or how to follow the print |
# |:--|:--|:--|
# | Eq 2.4: $T/T_c$ | $(T/T_c)^z$ | Table 2.2 lists $z$, and Table 2.7 needs it; `mortality_exponent=1` |
# | 1980s herring: 3.2×10⁻⁵ m⁻², and 6.8×10⁻⁵ in summer | Biomass over weight over area, and twice that | The same recipe gives the printed 1990s; `printed_herring=True` |
# | Table 2.3: biomass in tonnes | Kilograms | The text has 190,000 and 750,000 t; set `Hkg80` and `Hkg90` |
# | Table 2.3: $G$ from a weight in kg | From grams | $C_{\max}$ is per gram; `Cmax=0.00013` |
# | Eq 2.1: one $G$ | One for each stage | Table 2.3 divides by each stage's weight; set `wt6` to `wt5` |
# | Herring rose tenfold | About fourfold in weight | Table 2.3 |
# | Eqs 2.9 and 2.12: $-2L$ | $+2L$ | $L$ is already negated. The tables use $+2L$; the print would pick the worst fit |
# | Tables 2.5, 2.6 and text: ΔAICc 20.76 | 20.88 | 182.61 − 161.73 |
# | Table 2.6: $L$ of 90.26 and 102.64 for High Food and Fixed, Food Same | 91.06 and 103.97 | Table 2.5, and the criteria in the same rows |
# | Table 2.6: ΔBIC 18.81, 22.97, 47.44; ΔAICc 3.03 | 44.90, 3.12, 50.56; 4.02 | Subtraction |
# | Table 2.7: Food Same under Low Food and High Food | Probably exchanged | Each fits the other's $T_c$ better |
# | Food Same averages food | Temperature too | Table 2.7 has equal decades in that case alone; `pool_temperature=False` |
# | The colour index runs from 1 to 3 | 0, 1, 2 and 6.5 | The survey's values, which give Table 2.1 |
# | Table 2.1: p > 0.5. Abstract: since 1969. Fig 2.8: "Fish Differ" | 0.05; 1961; All Differ | The text elsewhere |
#
# ## What to conclude
#
# The observations reproduce. Young *Calanus* rose in the 1990s, the late stages fell, and the autumn
# bloom grew. The model's parameters come close to the print too, once we infer how the samples were
# averaged, and then the same scenario wins.
#
# The certainty does not reproduce. The winner's lead is less than half the printed one, and it loses
# to the opposite rule for food when both series are averaged alike. It also loses if herring are few in
# winter, an assumption that fits the survey far better, and it loses a fair share of resampled surveys.
# Once neighbouring weeks stop counting as independent, the nine scenarios can hardly be told apart.
#
# The case for herring is the firmer half: no reading favours equal herring in both decades. Even so,
# herring are the model's only large extra loss in the 1990s, and would take the credit for any other,
# such as a change in the currents. Whether poor food or rich food keeps *Calanus* at the surface, these
# data cannot say.
