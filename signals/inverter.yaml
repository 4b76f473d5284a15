formatVersion: 1
description: >-
  Synthetic. Weak but legal codes under a steady 3 A line at 81 Hz in the left rail, which is more than the 2 A
  that an inverter may give. A recording to tune a filter against.
sampleRateHz: 2000
sections:
  - { code: 120, durationS: 15, highA: 6.5, lowA: 2 }
  - { code: 180, durationS: 15, highA: 7, lowA: 2.5, gapS: 0.6, turnDeg: 180 }
  - { code: 220, durationS: 15, highA: 6.5, lowA: 2.5, gapS: 0.9, turnDeg: 180 }
traction:
  - { frequencyHz: 81, levelA: 3, rails: left }
  - { frequencyHz: 50, levelA: 40 }
noiseA: 0.1
