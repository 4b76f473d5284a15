formatVersion: 1
description: >-
  Synthetic. Code 120 ends under a train whose driver does not brake, and the first brake commands are lost on their
  way to ETCS. Give this file to `supervise --faults` too.
durationS: 17
sections:
  - { code: 120, durationS: 3 }
log: { speedKmh: 120, braking: [] }
unitFaults:
  - { target: brake-command, kind: lost, startS: 7, endS: 8 }
