"""Remembers what a moving light has asked for, so that the lights beside it need not follow it."""

_HOLD_SECONDS = 60.0
"""Longer than the slowest breath."""
_LEFT_AFTER_A_SECOND = 0.995
_NEARLY = 0.99


class Peak:
    """It rises at once. If it is not reached for a minute, it sinks too slowly to be seen."""

    def __init__(self) -> None:
        self.value = 0.0
        self._sinks_from = 0.0

    def note(self, value: float, steady: float) -> float:
        if steady > self._sinks_from:
            self.value *= _LEFT_AFTER_A_SECOND ** (steady - self._sinks_from)
            self._sinks_from = steady
        if value >= self.value * _NEARLY:
            self.value, self._sinks_from = max(self.value, value), steady + _HOLD_SECONDS
        return self.value
