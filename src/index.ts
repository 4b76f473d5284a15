// The library, safe for browsers. What is exported here is promised for good.
export type { Cause } from "./causes/cause.js";
export { InputError } from "./common/errors.js";
export type { Code, Side, Span } from "./common/track.js";
export { createDecoder, decode, type Signals } from "./decoder/decode.js";
export type {
  Beacon,
  DecodeResult,
  Decoder,
  DecoderEvent,
  DecoderOptions,
  Fault,
  Measurement,
  RailSpan,
  Reason,
  Segment,
} from "./decoder/types.js";
export { createProfile, type Profile, type ProfileChanges } from "./profile/profile.js";
export type { Place, SpanPlace } from "./replay/place.js";
export type { TrainLog } from "./replay/train-log.js";
export type { Difference } from "./supervision/recorder.js";
export type { StartState } from "./supervision/start.js";
export {
  type Supervision,
  type SupervisionEvent,
  type SupervisionOptions,
  supervise,
} from "./supervision/supervise.js";
export type { WrittenScenario as Scenario } from "./synth/scenario.js";
export { type Synthesis, synthesize } from "./synth/synthesize.js";
export type { Truth } from "./synth/truth.js";
