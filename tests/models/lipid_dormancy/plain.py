"""Table 1 written out again in plain NumPy, with every cell and every rate at every step.

It shares only the constants of Table 2 with the library, and follows the default choices. An
equation that is given in `changed` takes the place of the one written here.
"""

from types import SimpleNamespace

import numpy as np

from calanus.models.lipid_dormancy.stages import C4, C5, DORMANT, FEMALE, MALE

DEPTH = np.arange(2.5, 300, 5)


def hill(x, power):
    return np.maximum(x, 0) ** power / (1 + np.maximum(x, 0) ** power)


def speeds(depth, target, p):
    sinking = -np.tanh(0.03 * (depth - target))
    q = 1 - ((depth - target) / 15) ** 2
    onward = np.where(q > 0.5, 0.5 / np.maximum(q, 0.5), 1)
    both = np.array([sinking * onward, -sinking * (1 - onward)])
    return np.maximum(-both, 0).sum(axis=0), np.maximum(both, 0).sum(axis=0)


def table_1(changed):
    def hunger(food):
        return 1 - e.satiation(food, 0.02)

    e = SimpleNamespace(
        net_change=lambda x, g, t, k: g * x - t * x - k * x,
        share_to_lipid=lambda fat, p: p.lipid_allocation,
        lipid_burning=lambda t, p: 0.005,
        new_adults=lambda x: (0.5 * x, 0.5 * x),
        satiation=lambda f, a: 1 - np.exp(-a * np.maximum(f - 5, 0)),
        moulting_mass=lambda t, f, a, p: (a.a1 + a.a2 * t) * (1 - a.a3 * hunger(f)),
        growth=lambda t, f, a: np.maximum(a.a5 + a.a6 * t, 0) * e.satiation(f, a.a7),
        room_to_grow=lambda m, cmm: np.clip(1 - (np.maximum(m - cmm, 0) / (0.1 * cmm)) ** 2, 0, 1),
        female_production=lambda t, f, p: 0.02198 * np.exp(0.116 * t) * e.satiation(f, 0.02),
        growth_and_eggs=lambda gain, room, p: (gain * room, gain - gain * room),
        unfed_moulting=lambda t, a: (t > 0) * (t + 9.11) ** 2.05 / a.a10,
        moulting=lambda m, cmm, p: 24 * hill((m - 0.9 * cmm) / (0.2 * cmm), 3),
        waking=lambda fat, p: 24 * hill((1.65 * (1 - fat) - 1) / (0.3 * (1 - fat)), 3),
        dormant_share=lambda fat, p: hill(10 * fat / p.lipid_threshold - 9, 2),
        early_mortality=lambda females, p: 0.35 + 8e-5 * females if females >= 2000 else 0.5,
        target_depth=lambda hour, night, day, p: (
            night + (day - night) / 2 * (1 - np.tanh(3 * np.cos(2 * np.pi * (hour + 4) / 24)))
        ),
        swimming=speeds,
    )  # fmt: skip
    vars(e).update(changed)
    return e


def advance(state, temperature, food, p, **changed):
    """One day of the column, in water given by depth. The state is (stage, cell, 3)."""
    a = SimpleNamespace(**{name: x.to_numpy()[:, None] for name, x in p.stage_table().items()})
    e, (n, b, lipid) = table_1(changed), np.moveaxis(state.copy(), -1, 0)
    dt, migrants, best = p.time_step / 1440, [C4, C5, FEMALE], food[:20].argmax()

    t, f = np.tile(temperature, (14, 1)), np.tile(food, (14, 1))
    t[migrants], f[migrants] = temperature[best], food[best]
    sizing = np.full((14, 1), temperature[:2].mean())
    sizing[migrants] = np.median(temperature[best:20])
    cmm = e.moulting_mass(sizing, food[best], a, p)

    for step in range(p.steps_per_day):
        hour = (step + 0.5) * dt * 24
        mass, fat = b / np.maximum(n, 1e-200), lipid / np.maximum(b, 1e-200)
        room = e.room_to_grow(mass, cmm)
        g = np.nan_to_num(e.growth(t, f, a) * room)
        production = e.female_production(t[FEMALE], f[FEMALE], p)
        g[FEMALE], spawning = e.growth_and_eggs(production, room[FEMALE], p)
        night = 3 * (hour > 20 or hour < 4)
        g[migrants] *= night
        eggs = night * spawning * b[FEMALE]
        burnt = e.lipid_burning(temperature, p) * (b - lipid)[DORMANT]

        moult = e.moulting(mass, cmm, p)
        moult[:2] = e.unfed_moulting(t, a)[:2]
        moult[DORMANT] = e.waking(fat[DORMANT], p)
        moult[FEMALE:] = 0
        d = e.dormant_share(fat[C5], p)
        k = a.k.copy()
        k[:2] = e.early_mortality(n[FEMALE].sum(), p)

        # As in the library, eggs are laid at the start of a step, and only surviving females grow.
        n[0] += dt * eggs / 0.23
        b[0] += dt * eggs
        g[FEMALE] *= 1 - dt * k[FEMALE]

        dn, db, dl = (e.net_change(x, gain, moult, k) for x, gain in [(n, 0), (b, g), (lipid, 0)])
        for change, out in (dn, moult * n), (db, moult * b):
            change[1 : C5 + 1] += out[:C5]
            change[DORMANT] += d * out[C5]
            change[FEMALE : MALE + 1] += e.new_adults((1 - d) * out[C5] + out[DORMANT])
        db[DORMANT] -= burnt
        dl[C5] += e.share_to_lipid(fat[C5], p) * g[C5] * b[C5]
        dl[DORMANT] += d * moult[C5] * lipid[C5] - burnt
        n, b, lipid = n + dt * dn, b + dt * db, lipid + dt * dl

        target = a.depth.copy()
        target[migrants] = e.target_depth(hour, DEPTH[best], 100, p)
        target[0] = -1e6
        up, down = (a.speed * 24 * dt / 5 * w for w in e.swimming(DEPTH, target, p))
        for x in n, b, lipid:
            flux = (down * x)[:, :-1] - (up * x)[:, 1:]
            x[:, :-1] -= flux
            x[:, 1:] += flux
    return np.stack([n, b, lipid], axis=-1)
