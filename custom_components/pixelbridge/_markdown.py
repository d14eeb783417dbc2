"""Puts a bridge's words into a repair issue, which is Markdown."""

import re


def verbatim(text: str) -> str:
    """In a code span on one line, nothing is a link, an image or a tag."""
    fence = "`" + max(re.findall("`+", text), default="")
    return f"{fence} {' '.join(text.split())} {fence}"
