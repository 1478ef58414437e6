"""The model written the obvious way, one state and one decision at a time."""

import itertools
import math
from collections import defaultdict

import numpy as np

from calanus.models.life_history import rates
from calanus.models.life_history.problem import make_grid

EGG = 0  # a young stage is a number; any other state is (soma, fat, dormant)


class Model:
    def __init__(self, p, water):
        self.p, self.water, self.dt = p, water, 1 / p.steps_per_day
        grid = make_grid(p)
        self.ceiling = dict(zip(grid.column_soma, grid.top * p.fat_step, strict=True))
        nodes = list(zip(grid.soma.tolist(), grid.fat.tolist(), strict=True))
        self.states = [(x, y, q) for q in (False, True) for x, y in nodes] + list(range(10))
        self.steps = len(water.food) * p.steps_per_day

    def decisions(self, state):
        if isinstance(state, int):
            return [None]
        most = 1 - (1 - self.p.fat_to_eggs_limit) ** self.dt
        return list(itertools.product(range(3), (0, 1), (0, most) if state[0] == 110 else (0,)))

    def offspring(self, state, decision, step):
        """The expected animals in each state a step later: herself, and her eggs."""
        p, dt = self.p, self.dt
        day, part = divmod(step, p.steps_per_day)
        season = 1 + math.sin(math.pi * (day + 1) / (len(self.water.food) + 1))
        food, temperature = self.water.food[day], self.water.temperature[day]
        if decision is None:
            days = 7110 / (temperature[0] + 10.6) ** 2.05
            days *= max(1, 300 / (100 + food[0])) if state >= 4 else 1
            moults = 1 - math.exp(-p.moulting_fit * 7 / days * dt)
            alive = math.exp(-p.young_mortality * season * dt)
            older = state + 1 if state < 9 else (15.0, 0.0, False)
            return {state: alive * (1 - moults), older: alive * moults}

        (x, y, was_dormant), (habitat, stored, spent) = state, decision
        deep = habitat == 2
        if deep:
            gain, risk = -p.diapause_metabolism * p.routine_metabolism * x * dt, p.deep_mortality
        else:
            gain = float(rates.net_gain(x, food[habitat], temperature[habitat], p)) * dt
            start, end = math.pi * part * dt, math.pi * (part + 1) * dt
            diel = 0.5 + p.diel_risk * (math.cos(start) - math.cos(end)) / (end - start)
            risk = (p.surface_mortality, p.subsurface_mortality)[habitat] * season * diel
        alive = math.exp(-(risk + (p.starvation if y == 0 and gain < 0 else 0)) * dt)
        surplus = max(gain, 0)
        new_x = min(110, x + (1 - stored) * surplus)
        new_y = y - spent * y + p.fat_conversion * (stored * surplus + min(gain, 0))
        new_y -= p.descent_cost * (x + y) if deep and not was_dormant else 0
        result = defaultdict(float)
        if x == 110:
            result[EGG] = ((1 - stored) * surplus + spent * y) / (2 * p.egg_mass)
        for column, x_share in _neighbours(new_x, p.soma_step):
            for level, y_share in _neighbours(min(max(new_y, 0), self.ceiling[column]), p.fat_step):
                result[column, level, deep] += alive * x_share * y_share
        return result

    def step_back(self, fitness, step):
        return {
            state: max(
                sum(n * fitness[to] for to, n in self.offspring(state, decision, step).items())
                for decision in self.decisions(state)
            )
            for state in self.states
        }

    def first_fitness(self, final):
        fitness = dict(zip(self.states, final, strict=True))
        for step in reversed(range(self.steps)):
            fitness = self.step_back(fitness, step)
        return np.array(list(fitness.values()))

    def payoffs_of_all_strategies(self, state, final, step=0):
        """The expected final fitness of every contingent plan, with no maximum taken on the way."""
        if step == self.steps:
            return np.array([final[self.states.index(state)]])
        payoffs = []
        for decision in self.decisions(state):
            totals = np.zeros(1)
            for to, n in self.offspring(state, decision, step).items():
                branch = np.unique(self.payoffs_of_all_strategies(to, final, step + 1))
                totals = np.add.outer(totals, n * branch).ravel()
            payoffs.append(totals)
        return np.concatenate(payoffs)


def _neighbours(value, spacing):
    below = math.floor(value / spacing)
    up = value / spacing - below
    pairs = (below * spacing, 1 - up), ((below + 1) * spacing, up)
    return [(line, share) for line, share in pairs if share > 0]
