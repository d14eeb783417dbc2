"""Answers the two DDP queries with which senders find a display and learn its size.

Any other query gets an empty reply, so that its sender need not wait.
"""

import json
import math

from pixelbridge import __version__
from pixelbridge.realtime.ddp import CONFIG, STATUS, DdpQuery, ddp_reply
from pixelbridge.realtime.inbox import Sender

# An answer is longer than its query, whose sender's address may be forged.
_ANSWERS_A_SECOND = 20


class Discovery:
    def __init__(self, pixels: int) -> None:
        """`pixels` is the length of a frame that reaches every DDP strip."""
        documents = {
            STATUS: {"status": {"man": "Pixelbridge", "mod": "Bridge", "ver": __version__}},
            CONFIG: {"config": {"ports": [{"port": 0, "ts": 0, "l": pixels, "ss": 0}]}},
        }
        self._answers = {
            subject: ddp_reply(subject, json.dumps(document, separators=(",", ":")).encode())
            for subject, document in documents.items()
        }
        self._answers_left = self._empty_replies_left = 0
        self._refill_at = -math.inf

    def answer(self, query: DdpQuery, sender: Sender, now: float) -> None:
        if now >= self._refill_at:
            self._answers_left = self._empty_replies_left = _ANSWERS_A_SECOND
            self._refill_at = now + 1
        if query.subject not in self._answers:
            # Counted apart, so that a sender that keeps asking hides the bridge from no other.
            if self._empty_replies_left:
                self._empty_replies_left -= 1
                sender.reply(ddp_reply(query.subject, b""))
        elif self._answers_left:
            self._answers_left -= 1
            sender.reply(self._answers[query.subject])
