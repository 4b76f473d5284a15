"""The front end in GNU Radio. Usage: with_gnuradio.py WAV OFFSET TAPS_FOLDER OUT, as in ../peers.ts."""
import sys

import numpy as np
from gnuradio import blocks, filter, gr

wav, offset, folder, out = sys.argv[1:]


def taps(name):
    return np.fromfile(f"{folder}/{name}.f32", np.float32)


graph = gr.top_block()
source = blocks.file_source(2 * gr.sizeof_short, wav, False, int(offset) // 4)
# Left and right as the two parts of a complex signal share the real decimators.
as_complex = blocks.interleaved_short_to_complex(True)
first = filter.fir_filter_ccf(6, taps("first").tolist())
second = filter.fir_filter_ccf(10, taps("second").tolist())
join = blocks.streams_to_vector(gr.sizeof_float, 4)
graph.connect(source, as_complex, first, second)
graph.connect(join, blocks.file_sink(4 * gr.sizeof_float, out))
for row, (name, stage, factor) in enumerate((("carrier", second, 8), ("tone", first, 80))):
    coils = blocks.complex_to_float()
    graph.connect(stage, coils)
    for coil in range(2):
        probe = filter.fir_filter_fcc(factor, (taps(f"{name}-re") + 1j * taps(f"{name}-im")).tolist())
        graph.connect((coils, coil), probe, blocks.complex_to_mag(), (join, 2 * row + coil))
graph.run()
