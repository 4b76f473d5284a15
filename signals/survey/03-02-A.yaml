formatVersion: 1
description: >-
  Synthetic, coordinates too. Train A toward rising kilometres. From km 42.4 to 43.0 the rail under its right coil
  has 6.0 A.
start: 2026-03-02 09:14:05
sampleRateHz: 6400
seed: 1
log:
  startKm: 40
  toward: rising
  speedKmh: 120
  coordinates: [{ km: 40, lat: 52.0, lon: 5.0 }, { km: 45, lat: 52.02, lon: 5.0655 }]
sections:
  - { code: 96, toKm: 40.9, highA: [12, 15] }
  - { code: 96, toKm: 41.7, highA: 14, gapS: 0.5, turnDeg: 180 }
  - { code: 120, toKm: 42.4, highA: [12, 16], gapS: 0.3, turnDeg: 180 }
  - { code: 120, toKm: 43.0, highA: 10, rightGain: 0.6, gapS: 0.6, turnDeg: 180 }
  - { code: 120, toKm: 44.1, highA: [12, 14], gapS: 0.4, turnDeg: 180 }
  - { code: 96, toKm: 45, highA: [11, 15], gapS: 0.7, turnDeg: 180 }
traction:
  - { frequencyHz: 50, levelA: 40, wanderHz: 0.05 }
noiseA: 0.2
testSignals: { toneA: 2 }
