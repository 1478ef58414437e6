"""Table 1 written out again in plain NumPy, with every cell and every rate at every step.

It shares only the constants of Table 2 with the library, and follows the default choices.
"""

import numpy as np

from calanus.models.lipid_dormancy.stages import C4, C5, DORMANT, FEMALE, MALE

DEPTH = np.arange(2.5, 300, 5)
FACES = np.arange(5, 300, 5)


def hill(x, power):
    return np.maximum(x, 0) ** power / (1 + np.maximum(x, 0) ** power)


def advance(state, temperature, food, p):
    """One day of the column, in water given by depth. The state is (stage, cell, 3)."""
    a = {name: cells.to_numpy()[:, None] for name, cells in p.stage_table().items()}
    n, b, lipid = np.moveaxis(state.copy(), -1, 0)
    dt, migrants, best = p.time_step / 1440, [C4, C5, FEMALE], food[:20].argmax()

    t, f = np.tile(temperature, (14, 1)), np.tile(np.maximum(food - 5, 0), (14, 1))
    t[migrants], f[migrants] = temperature[best], f[0, best]
    sizing = np.full((14, 1), temperature[:2].mean())
    sizing[migrants] = np.median(temperature[best:20])
    cmm = (a["a1"] + a["a2"] * sizing) * (1 - a["a3"] * np.exp(-0.02 * f[0, best]))

    for step in range(p.steps_per_day):
        hour = (step + 0.5) * dt * 24
        mass, fat = b / np.maximum(n, 1e-200), lipid / np.maximum(b, 1e-200)
        room = np.clip(1 - (np.maximum(mass - cmm, 0) / (0.1 * cmm)) ** 2, 0, 1)
        g = np.maximum(a["a5"] + a["a6"] * t, 0) * (1 - np.exp(-a["a7"] * f))
        g[FEMALE] = 0.02198 * np.exp(0.116 * t[FEMALE]) * (1 - np.exp(-0.02 * f[FEMALE]))
        g[migrants] *= 3 * (hour > 20 or hour < 4)
        gain = np.nan_to_num(g * room) * b
        gain[DORMANT] = -0.005 * (b - lipid)[DORMANT]
        eggs = g[FEMALE] * (1 - room[FEMALE]) * b[FEMALE]

        moult = 24 * hill((mass - 0.9 * cmm) / (0.2 * cmm), 3)
        moult[:2] = (t[:2] > 0) * (t[:2] + 9.11) ** 2.05 / a["a10"][:2]
        waking_mass = 1.5 * mass[DORMANT] * (1 - fat[DORMANT]) + 1e-200
        moult[DORMANT] = 24 * hill((1.1 * waking_mass - mass[DORMANT]) / (0.2 * waking_mass), 3)
        moult[FEMALE:] = 0
        d = hill((fat[C5] - 0.9 * p.lipid_threshold) / (0.1 * p.lipid_threshold), 2)
        k = a["k"].copy()
        k[:2] = 0.35 + 8e-5 * n[FEMALE].sum() if n[FEMALE].sum() >= 2000 else 0.5

        dn, db, dl = (-(moult + k) * x for x in (n, b, lipid))
        for change, out in (dn, moult * n), (db, moult * b):
            change[1 : C5 + 1] += out[:C5]
            change[DORMANT] += d * out[C5]
            change[FEMALE : MALE + 1] += ((1 - d) * out[C5] + out[DORMANT]) / 2
        dn[0] += eggs / 0.23
        db[0] += eggs
        dl[C5] += p.lipid_allocation * gain[C5]
        dl[DORMANT] += d * moult[C5] * lipid[C5] + gain[DORMANT]
        n, b, lipid = n + dt * dn, b + dt * (db + gain), lipid + dt * dl

        target = a["depth"].copy()
        phase = 1 - np.tanh(3 * np.cos(2 * np.pi * (hour + 4) / 24))
        target[migrants] = DEPTH[best] + (100 - DEPTH[best]) / 2 * phase
        target[0] = -1e6
        sinking = -a["speed"] * 24 * dt / 5 * np.tanh(0.03 * (FACES - target))
        q = 1 - ((FACES - target) / 15) ** 2
        onward = np.where(q > 0.5, 0.5 / np.maximum(q, 0.5), 1)
        for x in n, b, lipid:
            flux = sum(
                w * np.where(w > 0, x[:, :-1], x[:, 1:])
                for w in (sinking * onward, -sinking * (1 - onward))
            )
            x[:, :-1] -= flux
            x[:, 1:] += flux
    return np.stack([n, b, lipid], axis=-1)
