"""What a model's ``claims`` module hands to the ledger: our side of each of the paper's claims."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Statement:
    """Our side of a claim made in words: what we found, and whether it passes the claim's test."""

    found: Any
    holds: Any


@dataclass(frozen=True)
class Finding:
    """Our side of a claim, with the runs that back it. Each part is numbers or a `Statement`.

    Attributes
    ----------
    computed
        From the run that the chapter plots.
    control
        From a run without the mechanism that the paper credits. It must fail the test.
    evidence
        What shows the cause of a difference. For the causes ``method`` and ``data`` it comes from
        a run with that cause removed, and must pass the test. For ``misprint`` and ``refuted`` it
        is a `Statement` that must hold.
    alternatives
        From other plausible reconstructions of a lost input. Most of all the runs must pass.
    """

    computed: Any
    control: Any = None
    evidence: Any = None
    alternatives: Sequence[Any] = ()

    @classmethod
    def of(
        cls,
        test: Callable[[Any], Any],
        run: Any,
        *,
        control: Any = None,
        evidence: Any = None,
        alternatives: Iterable[Any] = (),
    ) -> "Finding":
        """Put a run, and the runs that back it, to one and the same test.

        >>> Finding.of(max, [1, 5], control=[1, 2])
        Finding(computed=5, control=2, evidence=None, alternatives=[])
        """
        return cls(
            test(run),
            None if control is None else test(control),
            None if evidence is None else test(evidence),
            [test(each) for each in alternatives],
        )


#: The key of each claim, with a `Finding`, a `Statement` or plain numbers.
Findings: TypeAlias = Iterator[tuple[str, Any]]
