formatVersion: 1
description: >-
  Synthetic. Weak but legal codes. From 5 s on, a faulty inverter puts 4 A at 84.3 Hz in the left rail, which is
  beyond the legal limits.
sampleRateHz: 2000
sections:
  - { code: 120, durationS: 15, highA: 6.5, lowA: 2 }
  - { code: 180, durationS: 15, highA: 7, lowA: 2.5, gapS: 0.6, turnDeg: 180 }
  - { code: 220, durationS: 15, highA: 6.5, lowA: 2.5, gapS: 0.9, turnDeg: 180 }
traction:
  - { frequencyHz: 84.3, levelA: 4, rails: left, startS: 5 }
  - { frequencyHz: 50, levelA: 40 }
noiseA: 0.1
