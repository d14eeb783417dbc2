"""Puts the tracks of a strip together, drawing no picture twice and no still one again."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from pixelbridge.drive._drawing import Drawing
from pixelbridge.frames import Frame
from pixelbridge.render.notices import Notice
from pixelbridge.render.timing import Instant
from pixelbridge.render.track import Track

_Layer = tuple[Track, bool]
"""A track, and whether it shows the stream."""


class Plan:
    """It holds from one moment until a fade ends, or a notification begins or ends."""

    def __init__(
        self, tracks: Sequence[Track], notices: Sequence[Notice], streaming: bool, now: Instant
    ) -> None:
        self.made_of = tracks, notices, streaming
        self.since = now.steady
        showing = [notice.track for notice in notices if notice.start <= now.steady < notice.end]
        self._notice_due = _first_after(now, [at for n in notices for at in (n.start, n.end)])
        fade_ends = [at for each in tracks for at in (each.level_end, each.picture.progress.end)]
        self.until = min(self._notice_due, _first_after(now, fade_ends))

        self._still: list[_Layer] = []
        self._moving: list[_Layer] = []
        self._table = self._arrange([(track, streaming) for track in tracks], showing, now)
        self._still_peak = max((track.peak(now) for track, _ in self._still), default=0.0)
        self._backdrop: tuple[float, list[tuple[Frame, float]], list[Frame], float]
        self._backdrop = math.nan, [], [], 0.0
        self._has_still = any(track.light.on for track, _ in self._still)
        self._moves_until = -math.inf
        if not any(track._is_fading(now) for track, _ in self._moving):
            self._moves_until = max(
                (track._moves_until(now, streams) for track, streams in self._moving),
                default=-math.inf,
            )

    def peak(self, now: Instant) -> float:
        peak = self._still_peak
        for track, _ in self._moving:
            peak = max(peak, track.peak(now))
        return peak

    def next_change(self, now: Instant) -> float:
        due = self._notice_due
        for track, streams in self._moving:
            due = min(due, track.next_change(now, streams))
        return due

    def draw(self, now: Instant, faintest: float, stream: Frame | None) -> Frame:
        return self._drawing(now, faintest, stream).picture

    def _drawing(self, now: Instant, faintest: float, stream: Frame | None) -> Drawing:
        motion = self if now.steady < self._moves_until else None
        if self._table is None:
            track, streams = self._moving[0]
            frame, lowest = track._lit(now, faintest, stream if streams else None)
            return Drawing(frame, lowest, lambda: frame * lowest, motion)
        return self._joined(self._table, now, faintest, stream, motion)

    def _joined(
        self,
        table: NDArray[np.intp],
        now: Instant,
        faintest: float,
        stream: Frame | None,
        motion: object,
    ) -> Drawing:
        if self._backdrop[0] != faintest:
            stills = [track._lit(now, faintest, None) for track, _ in self._still]
            joined = [np.concatenate([frame for frame, _ in stills])] if stills else []
            self._backdrop = faintest, stills, joined, max((at for _, at in stills), default=0.0)
        (_, stills, frames, lowest), moving = self._backdrop, []
        for track, streams in self._moving:
            moving.append(lit := track._lit(now, faintest, stream if streams else None))
            frames, lowest = [*frames, lit[0]], max(lowest, lit[1])

        def least() -> Frame:
            return np.concatenate([frame * at for frame, at in stills + moving]).take(table, axis=0)

        frame = frames[0] if len(frames) == 1 else np.concatenate(frames)
        return Drawing(frame.take(table, axis=0), lowest, least, motion, self._has_still)

    def _arrange(
        self, layers: list[_Layer], notices: list[Track], now: Instant
    ) -> NDArray[np.intp] | None:
        """For each cell, its row among the drawings: first the still ones, then the moving."""
        whole = layers[0][0].painter.whole
        layers += [(track, False) for track in notices]
        # What lies under a picture of the whole strip is not drawn.
        last_whole = max((at for at, (t, _) in enumerate(layers) if t.zone == whole), default=0)
        layers = layers[last_whole:]
        if len(layers) == 1:
            self._moving = layers
            return None

        drawn: dict[Hashable, _Layer] = {}
        keys = []
        for track, streams in layers:
            wide = track.widened(now, streams)
            keys.append(
                (wide.likeness(now, streams), wide.zone.length, wide.zone == whole, streams)
            )
            drawn.setdefault(keys[-1], (wide, streams))
        still = {
            key: (track, streams)
            for key, (track, streams) in drawn.items()
            if not streams and track.next_change(now, streams) == math.inf
        }
        moving = {key: layer for key, layer in drawn.items() if key not in still}
        self._still, self._moving = list(still.values()), list(moving.values())
        first_rows, rows = {}, 0
        for key, (track, _) in (still | moving).items():
            first_rows[key], rows = rows, rows + track.zone.length
        table = np.empty(whole.length, np.intp)
        for key, (track, _) in zip(keys, layers, strict=True):
            cells = track.zone.cells
            is_wide = drawn[key][0].zone == whole
            table[cells] = first_rows[key] + (cells if is_wide else np.arange(len(cells)))
        return table


def _first_after(now: Instant, moments: Sequence[float]) -> float:
    return min((moment for moment in moments if moment > now.steady), default=math.inf)
