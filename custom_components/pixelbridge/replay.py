"""These names remain for programs that import them."""

from ._core import ATTR_HIDDEN_COLOR, called, differs, light_data, reached

__all__ = ["ATTR_HIDDEN_COLOR", "called", "differs", "light_data", "reached"]
