"""The assignments: handing them out, grading them, and the check that their notebooks call."""

from calanus.course import isolation
from calanus.course.checks import check

__all__ = ["check"]

isolation.protect_earlier_notebooks()
