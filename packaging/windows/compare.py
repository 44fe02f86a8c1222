"""Fails unless two audio files hold the same samples, for check_installer.sh.

Usage: compare.py LINUX_WAV WINDOWS_WAV
"""

import array
import subprocess
import sys

# 80 dB below a tap of 1: far less than any measurement repeats to.
LARGEST_DIFFERENCE = 1e-4


def samples_of(file: str) -> array.array:
    command = ["ffmpeg", "-v", "error", "-i", file, "-f", "f64le", "-"]
    return array.array("d", subprocess.run(command, check=True, capture_output=True).stdout)


def agree(linux: str, windows: str) -> bool:
    expected = samples_of(linux)
    differences = [abs(a - b) for a, b in zip(expected, samples_of(windows), strict=True)]
    print(f"figure: {linux} and {windows} differ by at most {max(differences):.2g}")
    return any(expected) and all(difference <= LARGEST_DIFFERENCE for difference in differences)


if __name__ == "__main__":
    sys.exit(0 if agree(*sys.argv[1:]) else 1)
