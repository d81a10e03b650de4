// Plays timed events on the engine. An event is [seconds, what].
import { Host } from '../../engine/host/host';
import { planOf, soloArrangement } from '../../engine/host/offline/arrangement';
import { renderBlocks } from '../../engine/host/offline/render';
import { LONGEST_TAIL } from '../../engine/host/sequencer/plan';
import { withParameters } from '../../engine/patches/patch';
import { FACTORY_PATCHES } from '../../main/library/factory';

const message = (status, first, second) => status | (first << 8) | (second << 16);

export const keyDown = (time, key, velocity = 90) => [time, message(0x90, key, velocity)];
export const keyUp = (time, key) => [time, message(0x80, key, 64)];
export const note = (key, from, length, velocity = 90) => [keyDown(from, key, velocity), keyUp(from + length, key)];
export const controller = (time, number, value) => [time, message(0xb0, number, value)];
export const aftertouch = (time, pressure) => [time, message(0xd0, pressure, 0)];
export const wheel = (time, position) => [time, message(0xe0, position & 127, position >> 7)];
export const change = (time, key, value) => [time, { kind: 'parameter', key, value }];
export const gesture = (time, details) => [time, { kind: 'gesture', gesture: details }];

export const patchOf = (id, changes = {}) => withParameters(FACTORY_PATCHES.get(id), changes);

const inOrder = (timed) =>
  timed.map(([time, event]) => ({ time, event })).sort((first, second) => first.time - second.time);

/** For looking into a model between blocks. `render` adds the next frames of the left channel to an array. */
export function playing(patch, timed, rate = 48000) {
  const arrangement = soloArrangement(patch, inOrder(timed), Infinity, 1);
  const host = new Host({ rate, quality: 'live', dry: true, warn: () => undefined }, arrangement);
  host.command({ kind: 'play', what: 'song', plan: planOf(arrangement) }, 0);
  return {
    tickFrames: host.time.tickFrames,
    model: () => host.mixer.strips[0].instrument.instance.model,
    render: (left) => host.render([left, new Float32Array(left.length)], left.length),
  };
}

/** Gives the left channel as the sound, with `right` and the `warnings` beside it. It is padded or cut to `seconds`. */
export function play(
  patch,
  timed,
  { rate = 48000, blockFrames = 512, quality = 'live', seed = 1, dry = true, seconds, recording } = {},
) {
  const events = inOrder(timed);
  const arrangement = { ...soloArrangement(patch, events, events.at(-1)?.time ?? 0, seed), recording };
  const warnings = [];
  const wanted = seconds === undefined ? undefined : Math.round(seconds * rate);
  const room = wanted ?? Math.ceil((arrangement.seconds + LONGEST_TAIL) * rate);
  const sides = [0, 1].map(() => new Float64Array(room + blockFrames + 1));
  const options = { rate, blockFrames, quality, dry, warn: (text) => warnings.push(text) };
  let frames = 0;
  for (const { channels, frames: count } of renderBlocks(arrangement, options)) {
    // Whatever a short block has past its end is zero.
    sides[0].set(channels[0], frames);
    sides[1].set(channels[1], frames);
    frames += count;
    if (frames >= seconds * rate) break;
  }
  const [left, right] = sides.map((samples) => ({ rate, samples: samples.subarray(0, wanted ?? frames) }));
  return { ...left, right, warnings };
}

/** One key, held for the whole of the sound. */
export const hold = (patch, key, seconds, velocity = 90, options = {}) =>
  play(patch, [keyDown(0, key, velocity)], { seconds, ...options });
