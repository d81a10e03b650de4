// Plays a set on the host. An event is [seconds, a MIDI message, perhaps its port], or [seconds, a command].
import { Host } from '../../engine/host/host';
import { editsBetween } from '../../engine/host/mixer/edits';
import { reportReader } from '../../engine/host/reports';
import { checkSet, configOfSet } from '../../engine/host/sets/set-file';
import { prepare } from '../../main/jobs/preparation';
import { patchOf } from '../support/play';

const prepared = new Map();

/** A guitar's top takes a while to solve, and none of these tests changes it. */
export function preparedPatch(patch) {
  if (!prepared.has(patch.name)) prepared.set(patch.name, prepare(patch, '\0').prepared);
  return { ...patch, prepared: prepared.get(patch.name) };
}

/** A strip is a patch id, or [id, the strip's settings, the patch's changes, anything else]. Patches bring no effects. */
export function setWith(strips, others = {}) {
  const full = strips.map((strip) => {
    const [id, settings, changes, rest] = [strip].flat();
    return { patch: { ...patchOf(id, changes), effects: undefined }, settings, ...rest };
  });
  const set = checkSet({ format: 1, name: 'Test', strips: full, ...others });
  return { ...set, strips: set.strips.map((strip) => ({ ...strip, patch: preparedPatch(strip.patch) })) };
}

export const configWith = (strips, others) => configOfSet(setWith(strips, others), 1);

export function perform(
  config,
  timed,
  seconds,
  { rate = 48000, blockFrames = 256, channels = 2, tell = () => undefined, ...options } = {},
) {
  const warnings = [];
  const host = new Host(
    { rate, quality: 'live', warn: (text) => warnings.push(text), report: reportReader(tell), ...options },
    config,
  );
  const length = Math.round(seconds * rate);
  const outputs = Array.from({ length: channels }, () => new Float32Array(length));
  const events = timed.toSorted((first, second) => first[0] - second[0]);
  for (let frame = 0; frame < length; frame += blockFrames) {
    const frames = Math.min(blockFrames, length - frame);
    while (Math.round(events[0]?.[0] * rate) < frame + frames) {
      const [time, event, source = 'Keys'] = events.shift();
      const offset = Math.round(time * rate) - frame;
      if (typeof event === 'number') host.receive(source, event, offset);
      else host.command(event, offset);
    }
    host.render(
      outputs.map((samples) => samples.subarray(frame)),
      frames,
    );
  }
  const sounds = outputs.map((samples) => ({ rate, samples }));
  return { ...sounds[0], sounds, warnings, host };
}

/** Goes from one configuration to another, and loads every patch of that one. */
export function switchTo(time, from, to) {
  const loaded = { ...to, strips: to.strips.map((strip) => ({ ...strip, build: 'another' })) };
  return [time, { kind: 'edits', edits: editsBetween(from, loaded) }];
}

/** Moves events to a channel, counted from 1. */
export const on = (channel, ...events) => events.map(([time, message]) => [time, message | (channel - 1)]);
export const pressure = (time, value) => [time, 0xd0 | (value << 8)];
export const keyPressure = (time, key, value) => [time, 0xa0 | (key << 8) | (value << 16)];
export const turn = (time, scope, key, value, strip = 0) => [
  time,
  { kind: 'change', change: { strip, scope, key, value } },
];
export const registered = (time, number, coarse, fine) =>
  [[101, 0], [100, number], [6, coarse], ...(fine === undefined ? [] : [[38, fine]])].map(([controller, value]) => [
    time,
    0xb0 | (controller << 8) | (value << 16),
  ]);
export const scaleOf = (...degrees) => ({ name: 'test.scl', text: ['Test', degrees.length, ...degrees].join('\n') });
export const equalScale = (steps) =>
  scaleOf(...Array.from({ length: steps }, (_, step) => ((1200 * (step + 1)) / steps).toFixed(5)));
