formatVersion: 1
description: >-
  Synthetic. Two minutes from line speed to a signal at danger and away again. The level climbs toward each
  section's feed, the relays are worn, the coils sway, and traction current flows throughout.
scaleA: 2000
encoding: s24le
sections:
  - { code: 96, durationS: 18, highA: [7.5, 22], lowA: [0.3, 1.5], jitterS: 0.005, bounceS: 0.004 }
  - { code: 96, durationS: 16, highA: [7, 18], gapS: 0.8, turnDeg: 180, keyingPhase: 0.3, dutyCycle: 0.45 }
  - { code: 120, ratePerMin: 121.5, durationS: 17, highA: [8, 24], lowA: [0.5, 2.5], gapS: 1.1, turnDeg: 180 }
  - { code: 180, durationS: 16, highA: [8, 16], rightGain: 0.85, gapS: 0.5, turnDeg: 180, jitterS: 0.004 }
  - { code: 220, ratePerMin: 218, durationS: 15, highA: [9, 20], dutyCycle: 0.6, gapS: 1.4, bounceS: 0.005 }
  - { durationS: 20, highA: [7, 12], gapS: 0.6, turnDeg: 180 } # a steady carrier is no code: 40 km/h
  - { code: 147, durationS: 14, highA: [7, 15], carrierHz: 75.4, gapS: 0.7, keyingPhase: 0.7, jitterS: 0.006 }
traction:
  - { frequencyHz: 0, levelA: 900 }
  - { frequencyHz: 50, levelA: 120, wanderHz: 0.2 }
  - { frequencyHz: 100, levelA: 4 }
  - { frequencyHz: 300, levelA: 5 }
  - { frequencyHz: 66.67, levelA: 3, rails: right, startS: 105 }
strays:
  - { ratePerMin: 120, levelA: 1.5, startS: 88, endS: 104 }
noiseA: 0.4
impulses: { perMinute: 6, peakA: 20 }
sway: { depth: 0.05, frequencyHz: 1.1 }
testSignals: { toneA: 2, slowToneA: 1 }
beacons:
  - { startS: 92, durationS: 0.1, frequencyHz: 1145 }
  - { startS: 100, durationS: 0.25, frequencyHz: 1744.5 }
