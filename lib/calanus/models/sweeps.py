"""Many runs of one case, on one core, on all of them or on a cluster."""

import itertools
import json
import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import nullcontext
from functools import partial
from typing import Any

import loky
import numpy as np
import pandas as pd
import xarray as xr
from tqdm import tqdm

from calanus.errors import CalanusError, warn
from calanus.forcing import Forcing
from calanus.models.face import Case, Output, find_case, labelled, load_model
from calanus.models.guarding import UnusableEquation
from calanus.models.replacing import Rates, Replacement, replacement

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
    rates: Rates | None = None,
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
        Temperature and chlorophyll to use in place of the case's own.
    rates : mapping, optional
        Your own functions, by the names of the model's equations that they replace.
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

    Examples
    --------
    >>> grid = sweep("coltrane", "global", vary={"T0": [0, 2]})
    >>> grid.maturing_cohorts.dims
    ('T0',)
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
    replaced = replacement(model, rates)
    results = run_all(partial(_run_rows, model, case, forcing, replaced), rows, executor, workers)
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
    runs = labelled(values, outputs, used, case=case, forcing=forcing).set_coords(columns)
    return runs.assign_attrs({"rates": json.dumps(replaced.sources)} if replaced else {})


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


def run_all(
    run_rows: Callable[[list[Row]], list[Row]],
    rows: list[Row],
    executor: Executor | None,
    workers: int | None,
) -> Iterator[Row]:
    """Each row's results, in order, from this process, from all cores or from an executor."""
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
    futures, warned = [_submit(executor, run_rows, chunk) for chunk in chunks], False
    try:
        for chunk, future in zip(chunks, futures, strict=True):
            try:
                results = future.result()
            except UnusableEquation:
                raise
            except Exception as error:  # a worker was lost, and its rows need not be
                if not warned:
                    warn(
                        f"The workers failed with {type(error).__name__}: {error}. Their runs are "
                        "being done on one core of this machine, which may be slow. Check that "
                        "every worker has this version of calanus."
                    )
                results, warned = run_rows(chunk), True
            yield from results
    finally:
        for future in futures:
            future.cancel()


def _submit(executor: Executor, run_rows: Callable, chunk: list[Row]) -> Future:
    """A broken executor fails here, and not in the future that it returns."""
    try:
        return executor.submit(run_rows, chunk)
    except Exception as error:
        failed: Future = Future()
        failed.set_exception(error)
        return failed


def _run_rows(
    model: str,
    case: str,
    forcing: Forcing | None,
    replaced: Replacement | None,
    rows: Sequence[Row],
) -> list[Row]:
    results = []
    for row in rows:
        try:
            with replaced.applied() if replaced else nullcontext() as copy:
                package = copy.module(f"calanus.models.{model}") if copy else load_model(model)
                results.append(_scalars(package.CASES[case], row, forcing) | {"error": ""})
        except UnusableEquation:
            raise
        except CalanusError as error:
            results.append({"error": str(error)})
        except Exception as error:
            results.append({"error": f"{type(error).__name__}: {error}"})
    return results


def _scalars(case: Case, row: Row, forcing: Forcing | None) -> Row:
    solved = case.solve(case.parameters.changed(**row), forcing)
    return {name: value for name, value in solved.items() if not case.outputs[name].dims}
