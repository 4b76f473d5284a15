formatVersion: 1
description: >-
  Synthetic. The track gives code 120 throughout, but the right input's test tone falls to a third for six
  seconds. The code must drop within 0.8 s, and come back afterwards.
sections:
  - { code: 120, durationS: 24 }
noiseA: 0.1
testSignals: { toneA: 2 }
faults:
  - { kind: tone-scaled, channel: right, gain: 0.33, startS: 8, endS: 14 }
