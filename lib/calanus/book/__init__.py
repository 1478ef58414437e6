"""What a chapter draws and reports with. It needs the extra ``book``."""

from calanus.book import diagrams, style
from calanus.book.chapter import Chapter
from calanus.book.maps import site_map
from calanus.book.pictures import plot

__all__ = ["Chapter", "diagrams", "plot", "site_map", "style"]
