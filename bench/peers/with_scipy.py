"""The front end in SciPy. Usage: with_scipy.py WAV OFFSET TAPS_FOLDER OUT, as in ../peers.ts."""
import sys

import numpy as np
from scipy.signal import upfirdn

wav, offset, folder, out = sys.argv[1:]
CYCLE, BLOCK_CYCLES, OVERLAP_CYCLES = 480, 1000, 20


def taps(name):
    return np.fromfile(f"{folder}/{name}.f32", np.float32)


def level(signal, pair, factor):
    return np.hypot(*(upfirdn(part, signal, down=factor) for part in pair))


first, second = taps("first"), taps("second")
carrier, tone = ([taps(f"{name}-{part}") for part in ("re", "im")] for name in ("carrier", "tone"))
coils = np.zeros((2, (OVERLAP_CYCLES + BLOCK_CYCLES) * CYCLE), np.float32)
overlap = OVERLAP_CYCLES * CYCLE
with open(wav, "rb") as source, open(out, "wb") as sink:
    source.seek(int(offset))
    while len(frames := np.fromfile(source, np.int16, 2 * BLOCK_CYCLES * CYCLE).reshape(-1, 2)):
        coils[:, :overlap] = coils[:, -overlap:]
        coils[:, overlap : overlap + len(frames)] = frames.T
        middle = upfirdn(first, coils, down=6)
        low = upfirdn(second, middle, down=10)
        kept = slice(OVERLAP_CYCLES, OVERLAP_CYCLES + len(frames) // CYCLE)
        np.vstack([level(low, carrier, 8)[:, kept], level(middle, tone, 80)[:, kept]]).T.tofile(sink)
