// Plays a whole rack. An event is [seconds, a MIDI message, perhaps its port], or [seconds, something to do to the rack].
import { planOf } from '../../engine/host/offline/arrangement';
import { checkSet } from '../../engine/host/sets/set-file';
import { prepare } from '../../main/jobs/preparation';
import { patchOf } from '../support/play';

/** A strip is a patch id, or [id, the strip's settings, the patch's changes, anything else]. */
export function setWith(strips, others = {}) {
  const full = strips.map((strip) => {
    const [id, settings, changes, rest] = [strip].flat();
    return { patch: patchOf(id, changes), settings, ...rest };
  });
  return checkSet({ format: 1, name: 'Test', strips: full, ...others });
}

const prepared = new Map();

export function planWith(strips, others) {
  return planOf(setWith(strips, others), (patch) => {
    // A guitar's top takes a while to solve, and none of these tests changes it.
    if (!prepared.has(patch.name)) prepared.set(patch.name, prepare(patch, '\0').prepared);
    return { ...patch, prepared: prepared.get(patch.name) };
  });
}

export function perform(plan, timed, seconds, { rate = 48000, blockFrames = 256, channels = 2, turned } = {}) {
  const warnings = [];
  const rack = new StageRack({ rate, quality: 'live', seed: 1, turned, warn: (text) => warnings.push(text) });
  rack.follow(plan);
  const length = Math.round(seconds * rate);
  const outputs = Array.from({ length: channels }, () => new Float32Array(length));
  const events = timed.toSorted((first, second) => first[0] - second[0]);
  for (let frame = 0; frame < length; frame += blockFrames) {
    const frames = Math.min(blockFrames, length - frame);
    while (Math.round(events[0]?.[0] * rate) < frame + frames) {
      const [time, event, port = 'Keys'] = events.shift();
      if (typeof event === 'function') event(rack);
      else rack.hear(port, event, Math.round(time * rate) - frame);
    }
    rack.render(outputs, frames, frame);
  }
  const sounds = outputs.map((samples) => ({ rate, samples }));
  return { ...sounds[0], sounds, warnings, rack };
}

/** Moves events to a channel, counted from 1. */
export const on = (channel, ...events) => events.map(([time, message]) => [time, message | (channel - 1)]);
export const pressure = (time, value) => [time, 0xd0 | (value << 8)];
export const keyPressure = (time, key, value) => [time, 0xa0 | (key << 8) | (value << 16)];
export const turn = (time, scope, key, value, strip = 0) => [
  time,
  (rack) => rack.change({ strip, scope, key, value }, 0),
];
export const registered = (time, number, coarse, fine) =>
  [[101, 0], [100, number], [6, coarse], ...(fine === undefined ? [] : [[38, fine]])].map(([controller, value]) => [
    time,
    0xb0 | (controller << 8) | (value << 16),
  ]);
export const scaleOf = (...degrees) => ({ name: 'test.scl', text: ['Test', degrees.length, ...degrees].join('\n') });
export const equalScale = (steps) =>
  scaleOf(...Array.from({ length: steps }, (_, step) => ((1200 * (step + 1)) / steps).toFixed(5)));
