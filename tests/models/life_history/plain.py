"""The model written the obvious way, one state and one decision at a time."""

import itertools
import math
from collections import defaultdict

import numpy as np

EGG = 0  # a young stage is a number; any other state is (soma, fat, dormant)


class Equations:
    """The paper's equations, written again for single numbers. Any of them can be replaced."""

    def __init__(self, **replaced):
        vars(self).update(replaced)

    def late_stage(self, x):
        return 0 if x <= 40 else 1 if x < 110 else 2

    def fat_ceiling(self, x, p):
        ratio = np.interp(x, [15, 40, 105], [0.25, 0.5, 240 / 105])
        return p.female_fat_ceiling if x == 110 else x * ratio

    def ration(self, food, p):
        return min(max((food - 50) / 150, 0), 1)

    def ingestion(self, x, food, t, p):
        p1 = (1.5, 1.3, 1.0)[self.late_stage(x)]
        return p1 * 0.75 * self.ration(food, p) * 0.4 * 1.096**t * x**0.7

    def metabolism(self, x, eaten, t, p):
        return 0.04 * x + 0.02 * eaten

    def net_gain(self, x, food, t, p):
        eaten = self.ingestion(x, food, t, p)
        return eaten - 0.3 * eaten - self.metabolism(x, eaten, t, p)

    def development_time(self, food, t, feeds, p):
        return 7110 / (t + 10.6) ** 2.05 * (300 / (100 + food) if feeds and food < 200 else 1)

    def moulting_rate(self, food, t, feeds, p):
        return 0.9 * 7 / self.development_time(food, t, feeds, p)

    def seasonal_risk(self, day, days_per_year):
        return 1 + math.sin(math.pi * day / (days_per_year + 1))

    def diel_risk(self, p):
        edges = itertools.pairwise(
            math.pi * i / p.steps_per_day for i in range(p.steps_per_day + 1)
        )
        return [0.5 + p.diel_risk * (math.cos(a) - math.cos(b)) / (b - a) for a, b in edges]

    def predation(self, habitat, season, light, p):
        return (0.04 * season * light, 0.02 * season * light, 0.001)[habitat]

    def young_predation(self, season, p):
        return p.young_mortality * season

    def starvation(self, y, gain, p):
        return p.starvation if y == 0 and gain < 0 else 0

    def chance(self, rate, p):
        return 1 - math.exp(-rate / p.steps_per_day)

    def allocate(self, x, gain, stored):
        if gain <= 0:
            return 0, gain, 0
        rest = (1 - stored) * gain
        return (0, stored * gain, rest) if x == 110 else (rest, stored * gain, 0)

    def next_fat(self, x, y, to_fat, spent, dormant, descends, p):
        y_next = y - spent * y + 0.7 * to_fat * (p.diapause_metabolism if dormant else 1)
        return y_next - p.descent_cost * (x + y) if descends else y_next

    def daughters(self, carbon, p):
        return 0.5 * carbon / 0.23

    def fitness(self, daughters, egg_fitness, survival, future):
        return daughters * egg_fitness + survival * future

    def young_fitness(self, survival, moulting, same, older):
        return survival * (same + moulting * (older - same))

    def young_survivors(self, number, survival, moulting):
        return number * survival * (1 - moulting), number * survival * moulting


class Model:
    def __init__(self, p, water, equations=None):
        self.p, self.water, self.eq = p, water, equations or Equations()
        self.ceiling, nodes = {}, []
        for x in np.arange(15, 110.1, p.soma_step).tolist():
            top = max(1, math.floor(self.eq.fat_ceiling(x, p) / p.fat_step + 0.5 + 1e-9))
            self.ceiling[x] = top * p.fat_step
            nodes += [(x, level * p.fat_step) for level in range(top + 1)]
        self.late = [(x, y, dormant) for dormant in (False, True) for x, y in nodes]
        self.states = self.late + list(range(10))
        self.steps, self.light = len(water.food) * p.steps_per_day, self.eq.diel_risk(p)

    def decisions(self, state):
        most = 1 - (1 - self.p.fat_to_eggs_limit) ** (1 / self.p.steps_per_day)
        every = itertools.product((2, 1, 0), (0, 1), (0, most) if state[0] == 110 else (0,))
        return [d for d in every if self.p.spawn_in_diapause or not (d[0] == 2 and d[2])]

    def season(self, step):
        return self.eq.seasonal_risk(step // self.p.steps_per_day + 1, len(self.water.food))

    def young(self, stage, step):
        """Its chances to survive and to moult, and the state that it moults to."""
        p, eq, day = self.p, self.eq, step // self.p.steps_per_day
        rate = eq.moulting_rate(
            self.water.food[day, 0], self.water.temperature[day, 0], stage > 3, p
        )
        survival = 1 - eq.chance(eq.young_predation(self.season(step), p), p)
        return survival, eq.chance(rate, p), stage + 1 if stage < 9 else (15.0, 0.0, False)

    def outcome(self, state, decision, step):
        """Her daughters, her chance to survive, and the chance of each state if she does."""
        p, eq, (day, part) = self.p, self.eq, divmod(step, self.p.steps_per_day)
        (x, y, was_dormant), (habitat, stored, spent) = state, decision
        deep = habitat == 2
        water = (0, 2) if deep else (each[day, habitat] for each in self.water[:2])
        gain = eq.net_gain(x, *water, p) / p.steps_per_day
        risks = (
            eq.predation(habitat, self.season(step), self.light[part], p),
            eq.starvation(y, gain, p),
        )
        to_soma, to_fat, to_eggs = eq.allocate(x, gain, stored if gain > 0 else 0)
        new_y = eq.next_fat(x, y, to_fat, spent, deep, deep and not was_dormant, p)
        chances = {}
        for column, x_share in _neighbours(min(max(x + to_soma, 15), 110), p.soma_step):
            for level, y_share in _neighbours(min(max(new_y, 0), self.ceiling[column]), p.fat_step):
                chances[column, level, deep] = x_share * y_share
        survival = math.prod(1 - eq.chance(risk, p) for risk in risks)
        return eq.daughters(to_eggs + spent * y, p), survival, chances

    def step_back(self, fitness, step):
        """The fitness of every state a step earlier, and the outcome of each best decision."""

        def worth(outcome):
            daughters, survival, chances = outcome
            future = sum(chance * fitness[to] for to, chance in chances.items())
            return self.eq.fitness(daughters, fitness[EGG], survival, future)

        best = {
            state: max((self.outcome(state, d, step) for d in self.decisions(state)), key=worth)
            for state in self.late
        }
        earlier = {state: worth(outcome) for state, outcome in best.items()}
        for stage in range(10):
            *chances, older = self.young(stage, step)
            earlier[stage] = self.eq.young_fitness(*chances, fitness[stage], fitness[older])
        return earlier, best

    def solve(self, final, start):
        """The fitness at the start, and the animals at the end if they take the best decisions."""
        fitness, numbers = (dict(zip(self.states, x, strict=True)) for x in (final, start))
        policy = {}
        for step in reversed(range(self.steps)):
            fitness, policy[step] = self.step_back(fitness, step)
        for step in range(self.steps):
            later = defaultdict(float)
            for state, (daughters, survival, chances) in policy[step].items():
                later[EGG] += numbers[state] * daughters
                for to, chance in chances.items():
                    later[to] += numbers[state] * survival * chance
            for stage in range(10):
                *chances, older = self.young(stage, step)
                stay, moult = self.eq.young_survivors(numbers[stage], *chances)
                later[stage] += stay
                later[older] += moult
            numbers = later
        return [[each[state] for state in self.states] for each in (fitness, numbers)]

    def offspring(self, state, step):
        """For each decision, the expected animals in each state a step later."""
        if isinstance(state, int):
            survival, moults, older = self.young(state, step)
            yield {state: survival * (1 - moults), older: survival * moults}
            return
        for decision in self.decisions(state):
            daughters, survival, chances = self.outcome(state, decision, step)
            yield {EGG: daughters} | {to: survival * chance for to, chance in chances.items()}

    def payoffs_of_all_strategies(self, state, final, step=0):
        """The expected final fitness of every contingent plan, with no maximum taken on the way."""
        if step == self.steps:
            return np.array([final[self.states.index(state)]])
        payoffs = []
        for offspring in self.offspring(state, step):
            totals = np.zeros(1)
            for to, n in offspring.items():
                branch = np.unique(self.payoffs_of_all_strategies(to, final, step + 1))
                totals = np.add.outer(totals, n * branch).ravel()
            payoffs.append(totals)
        return np.concatenate(payoffs)


def _neighbours(value, spacing):
    below = math.floor(value / spacing)
    up = value / spacing - below
    pairs = (below * spacing, 1 - up), ((below + 1) * spacing, up)
    return [(line, share) for line, share in pairs if share > 0]
