"""Many runs of one case, on one core, on all of them or on a cluster."""

import itertools
import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

import loky
import numpy as np
import pandas as pd
import xarray as xr
from tqdm import tqdm

from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.models.face import Output, find_case, labelled, load_model

MAX_RUNS = 5_000_000
SECONDS_BEFORE_WORKERS = 2.0  # about what starting them costs
CHUNKS = 200  # the pieces in which runs are handed out

Row = dict[str, Any]


def sweep(
    model: str,
    case: str,
    /,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    table: pd.DataFrame | None = None,
    forcing: Forcing | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = False,
    **settings: Any,
) -> xr.Dataset:
    """Run a case many times and gather its scalar results.

    Parameters
    ----------
    model, case : str
        The model's id and one of its cases.
    vary : mapping, optional
        Values for some parameters. Every combination is run; the last name changes fastest.
    table : pandas.DataFrame, optional
        One row of settings for each run, crossed with `vary`.
    forcing : Forcing, optional
        Water to use in place of the case's own.
    executor : concurrent.futures.Executor, optional
        Where to run, such as ``Client().get_executor()`` for Dask.
    workers : int, optional
        Without an executor, the most cores to use. The default is all.
    progress : bool
        Show a progress bar on long work.
    **settings
        Values that hold for every run. Here and above, names may be the paper's symbols.

    Returns
    -------
    xarray.Dataset
        A dimension for each varied name, after ``row`` if there is a table. ``error`` is empty
        where a run succeeded; elsewhere it gives the cause, and the results are NaN.
    """
    chosen = find_case(load_model(model).CASES, case, forcing)
    axes = {name: _values_to_vary(name, values) for name, values in (vary or {}).items()}
    columns = [] if table is None else [str(column) for column in table.columns]
    given = Counter([*settings, *columns, *axes])
    if repeated := [name for name, count in given.items() if count > 1]:
        raise CalanusError(f"{repeated[0]} is set twice.")
    chosen.parameters.by_name(given, case)  # refuses a misspelt name before any run
    spellings = chosen.parameters.spellings(case)
    declarations = chosen.parameters.declarations()
    fixed = chosen.parameters.checked(settings, case)

    table_rows = [()] if table is None else list(table.itertuples(index=False, name=None))
    sizes = ({} if table is None else {"row": len(table)}) | {n: len(v) for n, v in axes.items()}
    if not 0 < (count := math.prod(sizes.values())) <= MAX_RUNS:
        raise CalanusError(f"A sweep takes from 1 to {MAX_RUNS:,} runs, not {count:,}.")
    names = [spellings[name] for name in (*columns, *axes)]
    rows = [
        fixed | dict(zip(names, (*table_row, *point), strict=True))
        for table_row in table_rows
        for point in itertools.product(*axes.values())
    ]
    results = _run_all(partial(_run_rows, model, case, forcing), rows, executor, workers)
    shown = tqdm(results, total=count, unit="run", delay=2, mininterval=1, disable=not progress)
    scalars = pd.DataFrame(list(shown))
    scalars["error"] = scalars.pop("error")  # last, even if the first run failed

    outputs = {**chosen.outputs, "error": Output("why the run failed, if it did", "")}
    shape = tuple(sizes.values())
    values = {str(name): _plain(column).reshape(shape) for name, column in scalars.items()}
    outputs = {name: outputs[name]._replace(dims=tuple(sizes)) for name in values}
    inputs = [(name, name, np.asarray(axis)) for name, axis in axes.items()]
    if table is not None:
        inputs += [(str(name), "row", _plain(column)) for name, column in table.items()]
    for name, dim, axis in inputs:
        declared = declarations[spellings[name]]
        values[name], outputs[name] = axis, Output(declared.meaning, declared.units, (dim,))
    unvaried = {n: v for n, v in (chosen.parameters.as_dict() | fixed).items() if n not in names}
    used = {name: value for name, value in unvaried.items() if name in spellings}
    return labelled(values, outputs, used, case=case, forcing=forcing).set_coords(columns)


def _values_to_vary(name: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise CalanusError(f"To vary {name}, give a list of values, not {values!r}.")
    return list(np.asarray(values) if isinstance(values, xr.DataArray) else values)


def _plain(column: pd.Series) -> np.ndarray:
    """Numbers as they are, and anything else as text."""
    column = column.infer_objects()
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy()
    return column.fillna("").astype(str).to_numpy(dtype=object)


def _run_all(
    run_rows: partial[list[Row]], rows: list[Row], executor: Executor | None, workers: int | None
) -> Iterator[Row]:
    """Each row's results, in order."""
    done = 0
    if executor is None:
        workers = loky.cpu_count() if workers is None else workers
        if workers < 1:
            raise CalanusError(f"workers must be 1 or more, not {workers}.")
        # Start here. A short sweep is over before workers could start, and a long one leaves
        # them its compiled code.
        yield from run_rows(rows[:1])
        done, deadline = 1, time.monotonic() + SECONDS_BEFORE_WORKERS
        while done < len(rows) and (workers == 1 or time.monotonic() < deadline):
            yield from run_rows(rows[done : done + 1])
            done += 1
        if done == len(rows):
            return
        executor = loky.get_reusable_executor(workers, env={"OPENBLAS_NUM_THREADS": "1"})
    size = math.ceil((len(rows) - done) / CHUNKS)
    chunks = [rows[start : start + size] for start in range(done, len(rows), size)]
    futures = [executor.submit(run_rows, chunk) for chunk in chunks]
    try:
        for chunk, future in zip(chunks, futures, strict=True):
            try:
                yield from future.result()
            except Exception:  # a worker was lost, and its rows need not be
                yield from run_rows(chunk)
    finally:
        for future in futures:
            future.cancel()


def _run_rows(model: str, case: str, forcing: Forcing | None, rows: Sequence[Row]) -> list[Row]:
    chosen = load_model(model).CASES[case]
    results = []
    for row in rows:
        try:
            solved = chosen.solve(chosen.parameters.changed(**row), forcing)
            scalars = {name: x for name, x in solved.items() if not chosen.outputs[name].dims}
            results.append(scalars | {"error": ""})
        except CalanusError as error:
            results.append({"error": str(error)})
        except Exception as error:
            results.append({"error": f"{type(error).__name__}: {error}"})
    return results
