formatVersion: 1
description: >-
  Synthetic, coordinates too. Train C toward falling kilometres. From km 42.4 to 43.0 the rail under its left coil
  has 5.6 A. From km 40.9 to 41.7 the rail under its right coil is down to 11.4 A. For seven seconds its left coil
  picks up 25 A at 78 Hz. It loses the code, is braked to a stop, and drives on.
start: 2026-03-04 23:58:45
sampleRateHz: 6400
seed: 3
log:
  startKm: 45
  toward: falling
  speedKmh: [[29, 125], [57, 0], [72, 0], [122, 125]]
  coordinates: [{ km: 40, lat: 52.0, lon: 5.0 }, { km: 45, lat: 52.02, lon: 5.0655 }]
sections:
  - { code: 96, toKm: 44.1, highA: [11, 15] }
  - { code: 120, toKm: 43.0, highA: [12, 14], gapS: 0.5, turnDeg: 180 }
  - { code: 120, toKm: 42.4, highA: 10, leftGain: 0.56, gapS: 0.3, turnDeg: 180 }
  - { code: 120, toKm: 41.7, highA: [12, 16], gapS: 0.6, turnDeg: 180 }
  - { code: 96, toKm: 40.9, highA: 14, rightGain: 0.81, gapS: 0.4, turnDeg: 180 }
  - { code: 96, toKm: 40, highA: [12, 15], gapS: 0.7, turnDeg: 180 }
traction:
  - { frequencyHz: 50, levelA: 40, wanderHz: 0.05 }
  - { frequencyHz: 78, levelA: 25, rails: left, startS: 24, endS: 31 }
noiseA: 0.2
testSignals: { toneA: 2 }
