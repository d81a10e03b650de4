// What the C++ shell in plugin/ and its engine say to each other. The build writes these numbers into a header.
//
// Blocks cross on a channel of their own, as little-endian 32-bit words. One request is under way at a time.
//
//   request:  | frames | flags | moves | events | song position | move ... | frame, message ... | side-chain, interleaved |
//   reply:    | moves | output, interleaved | move ... |
//   move:     | control and frame, in 16 bits each | value |
//
// All else is lines of text on the engine's standard input and output.
//
//   shell        engine
//                "hello VERSION", once it runs
//   "load JSON"  "loaded", or "refused STATUS". No JSON stands for a new instance.
//   "save"       "state JSON" if that has changed, which it also sends by itself, and then "saved"
//   "edit"

export const WIRE = {
  /** Raised with any change to this file that an installed shell would misread. */
  version: 1,
  blockDescriptor: 3,
  channels: 2,
  headerWords: 5,
  maxFrames: 4096,
  maxEvents: 1024,
  /** One for each control, and the points of automation inside the block. */
  maxMoves: 1024,
  /** The transport has started. */
  rewindFlag: 1,
  /** The DAW has activated the instance, or it has been given a state. */
  clearFlag: 2,
  /** The controllers are to be forgotten. The events begin with those that still hold. */
  restoreFlag: 4,
} as const;

/** What the Status control shows. Its value is a place in this list, which may only grow. */
export const STATUSES = {
  ready: 'Ready',
  starting: 'Starting',
  notFound: 'No engine: run soundpost plugin install',
  failed: 'Engine fails: run soundpost plugin status',
  outdated: 'Plugin is out of date: run soundpost plugin install',
  damaged: 'Saved sound is damaged: press Edit',
  newer: 'Saved by a newer Soundpost: update it',
  badRate: 'Sample rate is not from 8 to 192 kHz',
} as const;
