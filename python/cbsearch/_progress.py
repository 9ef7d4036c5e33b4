"""Progress of long work, on sys.stderr, which a notebook shows too."""

import sys
import time


class Progress:
    """Silent for the first two seconds. On a terminal it is one line, rewritten; elsewhere a line now and then."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown and sys.stderr is not None
        self._start = self._phase_start = time.monotonic()
        self._next = self._start + 2
        self._what = ""
        self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)

    def __call__(self, what: str, share: float) -> None:
        now = time.monotonic()
        if self._what and what != self._what:
            self._phase_start = now
        self._what = what
        if not self._shown or now < self._next or not 0 < share < 1:
            return
        left = (now - self._phase_start) * (1 / share - 1)
        line = f"{what}: {int(100 * share)}%, about " + (f"{left:.0f} s" if left < 100 else f"{left / 60:.0f} min")
        in_place = sys.stderr.isatty()
        print(("\r" * in_place + line + " left").ljust(self._width), end="" if in_place else "\n", file=sys.stderr,
              flush=True)
        self._width = max(self._width, len(line) + 6) if in_place else 0
        self._next = now + (0.2 if in_place else max(5, (now - self._start) / 4))
