formatVersion: 1
description: >-
  Synthetic, coordinates too. Train B toward rising kilometres. From km 42.4 to 43.0 the rail under its right coil
  has 5.4 A. From km 40.9 to 41.7 the rail under its left coil is down to 10.2 A. Its left coil reads 55 % of what
  the rail has, which is in every leftGain.
start: 2026-03-06 07:52:10
sampleRateHz: 6400
seed: 4
log:
  startKm: 40
  toward: rising
  speedKmh: 110
  coordinates: [{ km: 40, lat: 52.0, lon: 5.0 }, { km: 45, lat: 52.02, lon: 5.0655 }]
sections:
  - { code: 96, toKm: 40.9, highA: [12, 15], leftGain: 0.55 }
  - { code: 96, toKm: 41.7, highA: 14, leftGain: 0.40, gapS: 0.5, turnDeg: 180 }
  - { code: 120, toKm: 42.4, highA: [12, 16], leftGain: 0.55, gapS: 0.3, turnDeg: 180 }
  - { code: 120, toKm: 43.0, highA: 10, rightGain: 0.54, leftGain: 0.55, gapS: 0.6, turnDeg: 180 }
  - { code: 120, toKm: 44.1, highA: [12, 14], leftGain: 0.55, gapS: 0.4, turnDeg: 180 }
  - { code: 96, toKm: 45, highA: [11, 15], leftGain: 0.55, gapS: 0.7, turnDeg: 180 }
traction:
  - { frequencyHz: 50, levelA: 40, wanderHz: 0.05 }
noiseA: 0.2
testSignals: { toneA: 2 }
