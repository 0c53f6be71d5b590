"""The largest inputs that twoshop accepts."""

from engine.base.errors import InputError

# The newest format. Instances, results and links share the number, and take the lowest that fits.
FORMAT = 2

MAX_FILE_BYTES = 20 * 1024 * 1024
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_JOBS = 100_000
MAX_OPERATIONS = 10_000
MAX_ALL_OPERATIONS = 1_000_000
MAX_MACHINES = 1_000
MAX_WINDOWS = 100_000
MAX_NAME_LENGTH = 200

MAX_NUMBER = 10**12
# Half of what 64 bits hold, so a kernel may add two totals.
MAX_TOTAL = 2**62
# Later than any time, in a kernel's 64 bits.
NEVER = 2**63 - 1


def limit_jobs(count: int) -> None:
    if count > MAX_JOBS:
        raise InputError(f"there are {count:,} jobs: the limit is {MAX_JOBS:,}. Split the list.")


def limit_windows(count: int) -> None:
    if count > MAX_WINDOWS:
        raise InputError(f"there are {count:,} windows: the limit is {MAX_WINDOWS:,}. Remove some.")
