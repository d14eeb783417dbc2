"""Shares one current budget between wires, which are written at different moments.

A wire holds what its chips may be drawing: during a write, the more of the old frame and the new.
It may rise only into what no other holds, so the sum fits at every moment.
"""

import math
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from pixelbridge.drive._floors import Floor, Load
from pixelbridge.drive._peak import Peak

# A light at rest is drawn again only for a change of its share that is larger than this.
_NOTICEABLE = 0.005
_AMPLE = 1000.0
_MOST_ROUNDS = 20


class Budget:
    """All figures are milliamps of the dies, without the chips' idle current."""

    def __init__(self, available_ma: float) -> None:
        self.available_ma = available_ma
        self.lock = threading.Lock()
        self.shares: list[Share] = []

    def join(
        self, wires: int, own_ma: float, on_stale: Callable[[], None], wire_ma: Sequence[float] = ()
    ) -> "Share":
        """`on_stale` hears, on any thread, that the light should be drawn again.

        `wire_ma` is the most for each wire, where some have a budget of their own.
        """
        self.shares.append(Share(self, wires, own_ma, on_stale, wire_ma))
        return self.shares[-1]

    def _common_factor(self) -> float:
        """Beside a light that stands still, a moving one counts with the most that it has asked."""
        free, asked, has_still = self.available_ma, 0.0, False
        for share in self.shares:
            free -= share._stuck_ma() + share._fixed_ma
            asked += share._asked_ma
            has_still |= share._has_still and share._asked_ma + share._fixed_ma > 0
        for share in self.shares if has_still else ():
            free -= max(share._fixed_peak.value - share._fixed_ma, 0)
            asked += max(share._asked_peak.value - share._asked_ma, 0)
        return min(max(free, 0) / asked, _AMPLE) if asked else _AMPLE


class Share:
    """One light's part. When the budget is short, all lights are dimmed by the same factor.

    Dies that the factor would put under their floor are fixed there, and paid for first.
    """

    def __init__(
        self,
        budget: Budget,
        wires: int,
        own_ma: float,
        on_stale: Callable[[], None],
        wire_ma: Sequence[float] = (),
    ) -> None:
        self._budget = budget
        self._own_ma = own_ma
        self._wire_ma = wire_ma
        self._on_stale = on_stale
        self._nothing = self._fixed = self._left_showing = [0.0] * wires
        self._wanted: list[float | None] = [0.0] * wires
        self._held: list[float] | None = None
        """None until the first frame, while the chips may still show what an earlier run sent."""
        self._factor = self._given = 1.0
        self._is_short = False
        """Whether its last frame got less than is fair, since others held the rest."""
        self._fixed_ma = self._wanted_ma = self._asked_ma = self._own_load = 0.0
        self._own_factor = _AMPLE
        self._steady, self._has_still, self._steadies_itself = 0.0, True, False
        self._fixed_peak, self._asked_peak, self._own_peak = Peak(), Peak(), Peak()

    def announce(self, wanted: Sequence[float | None], left_showing: Sequence[float]) -> None:
        """Says what the first frame will want, and what the last of an earlier run did."""
        with self._budget.lock:
            self._left_showing = list(left_showing)
            self._claim((self._nothing, wanted))

    @contextmanager
    def turn(self, wanted: Sequence[float | None]) -> Iterator[list[float]]:
        """Yields what each wire may draw. Put in its place what it will. None is a failed wire."""
        with self._budget.lock:
            currents, _, _ = self._allot(wanted)
            yield currents
            self._hold(currents)

    def settle(self, held: Sequence[float | None]) -> None:
        """Says what each wire draws at most, now that writes have ended. None if it failed."""
        with self._budget.lock:
            before = self._holdings()
            self._held = [
                old if new is None else new for old, new in zip(before, held, strict=True)
            ]
            if held.count(None) > self._wanted.count(None):
                wires = list(zip(self._fixed, self._wanted, held, strict=True))
                fixed = [0.0 if new is None else each for each, _, new in wires]
                self._forget_peaks()
                self._claim((fixed, [None if new is None else each for _, each, new in wires]))
            self._tell_others()

    def is_stale(self) -> bool:
        with self._budget.lock:
            return self._is_stale()

    def _forget_peaks(self) -> None:
        self._fixed_peak.value = self._asked_peak.value = self._own_peak.value = 0.0

    def _allot(
        self, wanted: Sequence[float | None], lowest: float = 0.0, floors: Iterable[Floor] = ()
    ) -> tuple[list[float], float, Floor | None]:
        """What each wire may draw, the factor, and the floor that a factor below `lowest` needs.

        A negative factor means that even the floor must wait for others to fall: it is the share
        of the floor that fits, less 1.
        """
        self._held = self._holdings()
        plain = load = self._nothing, wanted
        fair = self._claim(plain)
        factor = self._factor = self._allowed_factor(plain, fair)
        kept = None
        if factor < lowest:
            for floor in floors:
                lowered, _ = _descend(floor, min(fair, 1), lambda load, _: self._claim(load))
                if self._floor_fits():
                    kept, fair = floor, self._fair_factor()
                    self._factor = self._allowed_factor((self._fixed, self._wanted), fair)
                    factor, load = _descend(floor, lowered, self._allowed_factor)
                    break
            else:
                self._claim(plain)
        self._given, self._factor = fair, min(self._factor, 1)
        self._is_short = self._factor < min(fair, 1) * (1 - _NOTICEABLE)
        self._fixed_peak.note(self._fixed_ma, self._steady)
        self._asked_peak.note(self._asked_ma, self._steady)
        self._own_peak.note(self._own_load, self._steady)
        currents = [
            fixed * (1 + factor) if factor < 0 else fixed + factor * (want or 0)
            for fixed, want in zip(*load, strict=True)
        ]
        if self._wire_ma:
            # The search for a floor's factor ends a little early, which a fuse must not feel.
            currents = list(map(min, currents, self._wire_ma))
        return currents, factor, kept

    def _hold(self, currents: list[float]) -> None:
        self._held = list(map(max, self._holdings(), currents))
        self._tell_others()

    def _claim(self, load: Load) -> float:
        """Makes this what the light asks for, and returns its fair factor."""
        self._fixed, self._wanted = load[0], list(load[1])
        self._fixed_ma, self._wanted_ma = sum(self._fixed), sum(filter(None, self._wanted))
        own_load = _load(self._wanted_ma, self._own_ma - self._stuck_ma() - self._fixed_ma)
        for most, fixed, wanted in zip(self._wire_ma, self._fixed, self._wanted, strict=False):
            # The fullest wire sets the factor for all, so that the light stays evenly bright.
            own_load = max(own_load, _load(wanted or 0, most - fixed))
        self._own_load = own_load
        if self._steadies_itself:
            own_load = max(own_load, self._own_peak.value)
        self._own_factor = 1 / max(own_load, 1 / _AMPLE)
        self._asked_ma = self._wanted_ma * min(self._own_factor, 1)
        return self._fair_factor()

    def _floor_fits(self) -> bool:
        taken = sum(share._fixed_ma + share._stuck_ma() for share in self._budget.shares)
        return (
            taken <= self._budget.available_ma
            and self._fixed_ma + self._stuck_ma() <= self._own_ma
            and all(fixed <= most for fixed, most in zip(self._fixed, self._wire_ma, strict=False))
        )

    def _is_stale(self) -> bool:
        fair = self._fair_factor()
        # However little a small light is short of, it may be all that it has.
        if fair < self._given * (1 - 1e-9) and any(each._is_short for each in self._budget.shares):
            return True
        factor = min(self._allowed_factor((self._fixed, self._wanted), fair), 1)
        return not math.isclose(factor, self._factor, rel_tol=_NOTICEABLE)

    def _tell_others(self) -> None:
        for share in self._budget.shares:
            if share is not self and share._is_stale():
                share._on_stale()

    def _holdings(self) -> list[float]:
        if self._held is not None:
            return self._held
        asked = sum(sum(each._left_ma()) for each in self._budget.shares)
        factor = min(self._budget.available_ma / asked, 1) if asked else 0
        return [factor * milliamps for milliamps in self._left_ma()]

    def _left_ma(self) -> list[float]:
        """What the earlier run's last frame came to within the light's own budgets."""
        left = self._left_showing
        loads = (_load(sum(left), self._own_ma), *map(_load, left, self._wire_ma))
        return [milliamps / max(1, *loads) for milliamps in left]

    def _stuck_ma(self) -> float:
        if None not in self._wanted:
            return 0.0
        pairs = zip(self._holdings(), self._wanted, strict=True)
        return sum(held for held, wanted in pairs if wanted is None)

    def _fair_factor(self) -> float:
        """It may be above 1, which leaves room for rounding."""
        if not (self._wanted_ma or self._fixed_ma):
            return 1.0
        return min(min(self._own_factor, 1) * self._budget._common_factor(), self._own_factor)

    def _allowed_factor(self, load: Load, factor: float) -> float:
        """Lowers the factor until the wires that rise fit beside those yet to fall."""
        others = sum(sum(share._holdings()) for share in self._budget.shares if share is not self)
        most = min(self._own_ma, self._budget.available_ma - others)
        (fixed, wanted), held = load, self._holdings()
        if fixed is not self._nothing and (share := _rise(self._nothing, fixed, held, 1, most)) < 1:
            return share - 1
        return _rise(fixed, wanted, held, factor, most)


def _load(wanted_ma: float, room_ma: float) -> float:
    """How many times too much is wanted. With no room, it is more than any light can be dimmed."""
    return wanted_ma / max(room_ma, 1e-12)


def _rise(
    fixed: list[float],
    wanted: Sequence[float | None],
    held: list[float],
    factor: float,
    most_ma: float,
) -> float:
    wires = list(zip(fixed, wanted, held, strict=True))
    for _ in wires:
        rising = staying = 0.0
        for base, want, holding in wires:
            if want and base + factor * want > holding:
                rising, staying = rising + want, staying + base
            else:
                staying += max(base, holding)
        if not rising or (lower := max(most_ma - staying, 0) / rising) >= factor:
            break
        factor = lower
    return factor


def _descend(
    floor: Floor, factor: float, limit: Callable[[Load, float], float]
) -> tuple[float, Load]:
    """A lower factor fixes more dies, which leaves less for the rest. This finds the end."""
    for _ in range(_MOST_ROUNDS):
        load, tried = floor.load(factor), factor
        factor = min(limit(load, tried), tried)
        if factor >= tried * (1 - 1e-4):
            break
    return factor, load
