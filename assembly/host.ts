// All that the kernels know of the outside: src/decoder/kernels.ts is the other end.
// Times are counted in cycles of 10 ms. A channel is LEFT, RIGHT or BOTH.

/** A figure by its dotted key. A list gives item `index`; past its end, and for a word such as "off", NaN. */
export declare function lookUp(key: string, index: i32): f64;

/** The trace has a new cycle. Called only on request. */
export declare function onCycle(): void;

/** Where the newest `count` samples of each coil lie, at the middle rate or the low one. Called only on request. */
export declare function onSamples(isLow: bool, left: usize, right: usize, count: i32): void;

/** What was measured of the pulses that onReading or onCode reports next. */
export declare function onLevels(channel: i32, highA: f64, lowA: f64, stepA: f64): void;
export declare function onKeying(ratePerMin: f64, dutyCycle: f64, carrierHz: f64, phaseDeg: f64): void;

/** A rail has fitted a window. If the margin is below zero, onRejection has just named the cause. */
export declare function onReading(cycle: i32, code: i32, start: f64, end: f64, margin: f64, marginName: string): void;

/** What one rail shows has changed. Code 0 is no code. */
export declare function onRail(cycle: i32, channel: i32, code: i32): void;

/** Why no code was confirmed since the last call of this or of onCode. */
export declare function onRejection(cycle: i32, name: string, channel: i32, value: f64, limit: f64): void;

/** Both rails confirm `code` from the edges between `start` and `end`. */
export declare function onCode(cycle: i32, code: i32, start: f64, end: f64): void;
export declare function onLoss(cycle: i32): void;

export declare function onFaultStart(cycle: i32, kind: string, channel: i32, value: f64, limit: f64): void;
export declare function onFaultEnd(cycle: i32, kind: string, channel: i32): void;
export declare function onBeacon(start: f64, end: f64, frequencyHz: f64, measuredHz: f64, levelA: f64): void;
export declare function onWarning(name: string, channel: i32): void;
