"""Six published models of *Calanus* and of predator and prey, with one face.

The public surface is what ``__all__`` lists here and in `calanus.models`, in each model's
package, and in `calanus.forcing`, `calanus.comparison`, `calanus.course` and `calanus.book`.
Everything else may change.
"""

from calanus.errors import CalanusError, CalanusWarning

__all__ = ["CalanusError", "CalanusWarning"]
__version__ = "1.1.0"
