"""Run the contest's designs at its six stations: python designs.py [NAME]... (README.md)."""

import sys

from calanus.comparison import designs, sites

SETS = dict.fromkeys(designs.ALL_CONTENDERS, 1024) | {"lipid_dormancy": 512, "life_history": 256}

if __name__ == "__main__":
    waters, days = sites.waters(), sites.counts().day
    sites.DESIGNS.mkdir(exist_ok=True)
    for name in sys.argv[1:] or SETS:
        design = designs.run_design(name, waters, SETS[name], days=days, progress=True)
        sites.save(design, sites.DESIGNS / f"{name}.xz")
        if name in designs.CONTENDERS:
            published = designs.run_published(name, waters, days)
            sites.save(published, sites.DESIGNS / f"{name}_published.xz")
