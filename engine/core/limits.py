"""The largest inputs that twoshop accepts."""

FORMAT = 1

MAX_FILE_BYTES = 20 * 1024 * 1024
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_JOBS = 100_000
MAX_OPERATIONS = 10_000
MAX_WINDOWS = 100_000
MAX_NAME_LENGTH = 200

MAX_NUMBER = 10**12
# Half of what 64 bits hold, so a kernel may add two totals.
MAX_TOTAL = 2**62
# Later than any time, in a kernel's 64 bits.
NEVER = 2**63 - 1
