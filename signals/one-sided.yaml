formatVersion: 1
description: >-
  Synthetic. Code 220 ends and leaves a steady carrier. Then the right input first makes a strong code 96 of its
  own, and later chops the carrier at code 75. Left minus right would show both; neither may appear.
sections:
  - { code: 220, durationS: 8 }
  - { durationS: 22, highA: 10 }
noiseA: 0.1
faults:
  - { kind: replaced, channel: right, startS: 9, endS: 19, levelA: 25, ratePerMin: 96 }
  - { kind: chopped, channel: right, startS: 20, ratePerMin: 75 }
