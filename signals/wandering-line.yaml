formatVersion: 1
description: >-
  Synthetic. Legal codes. From 12 to 52 s, a faulty chopper puts a line into the left rail that is beyond the legal
  5 A and wanders around 66.7 Hz. It stands in for a field recording to tune on.
sampleRateHz: 2000
sections:
  - { code: 120, durationS: 25, highA: 12, lowA: 1 }
  - { code: 180, durationS: 18, highA: 12, lowA: 1, gapS: 0.6, turnDeg: 180 }
  - { code: 220, durationS: 18, highA: 12, lowA: 1, gapS: 0.9, turnDeg: 180 }
traction:
  - { frequencyHz: 66.7, wanderHz: 0.8, levelA: 15, rails: left, startS: 12, endS: 52 }
  - { frequencyHz: 50, levelA: 40 }
noiseA: 0.1
