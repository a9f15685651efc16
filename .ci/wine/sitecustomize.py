"""Wine 8 hangs on the empty message with which a process pool wakes its own thread."""

from concurrent.futures import process

process._ThreadWakeup.wakeup = lambda self: None if self._closed else self._writer.send_bytes(b"0")
