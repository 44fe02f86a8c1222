"""The peer of `ambilab-cli deconvolve`: a bare spectral division on two threads. Usage: RECORDING SWEEP OUTPUT"""

import sys

from scipy import fft
from scipy.io import wavfile

rate, recording = wavfile.read(sys.argv[1])
sweep = wavfile.read(sys.argv[2])[1]
size = fft.next_fast_len(len(recording) + len(sweep), real=True)
played = fft.rfft(sweep.astype(float), size)
power = abs(played) ** 2
spectra = fft.rfft(recording.T.astype(float), size, workers=2)
spectra *= played.conj() / (power + 1e-6 * power.max())
wavfile.write(sys.argv[3], rate, fft.irfft(spectra, size, workers=2)[:, :len(recording)].T.astype("float32"))
