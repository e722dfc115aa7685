"""Runs its arguments as a program, then prints the time and the peak memory that it took.

A child starts out with its parent's record of peak memory. So the parent has to be as small as
this script, which runs without site packages. SIGTERM ends the program early.
"""

import os
import signal
import sys
import time

MARK = "\x1fstopwatch"


def main() -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])  # until there is a child to end
    started = time.monotonic()
    child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, setsigmask=())
    signal.signal(signal.SIGTERM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    _, status, usage = os.wait4(child, 0)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    seconds = time.monotonic() - started
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"\n{MARK} {seconds:.6f} {megabytes:.1f} {os.waitstatus_to_exitcode(status)}")


if __name__ == "__main__":
    main()
