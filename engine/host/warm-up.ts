// Until V8 has optimised a function, it is slow and puts every fraction on the heap. So a live host is first played to
// no one, in all the ways that a performer would.
import { instrumentById } from '../instruments/registry';
import { SNAPSHOT_LENGTH } from '../instruments/snapshot';
import { CENTRE_DATA, Controller, midiMessage, Status } from '../midi/messages';
import type { Patch } from '../patches/patch';
import type { Host } from './host';
import { newPair } from './mixer/buses';
import { settingsFor } from './patch-effects';

const CHORDS = 6;
const BLOCKS_IN_A_CHORD = 8;
const BLOCK_FRAMES = 128;
const SOURCE = 'warm-up';
const EFFECTS = { ratio: 2, drive: 3, amp: 50, bass: 1, room: 10 };

/**
 * The host must be empty, and is left so. The patches play together, each on a MIDI channel of its own: one after another, V8
 * would optimise the host for the first instrument, and throw that code away at each of the others.
 */
export function warmUp(host: Host, patches: readonly Patch[]): void {
  if (patches.length === 0) return;
  const chords = patches.map((patch) => instrumentById(patch.instrument).busiestChord(patch.parameters));
  const outputs = newPair(BLOCK_FRAMES);
  const snapshot = new Float32Array(SNAPSHOT_LENGTH);
  const render = (): void => {
    for (const samples of outputs) samples.fill(0);
    host.render(outputs, BLOCK_FRAMES);
  };
  const toAll = (status: number, first: number, second: number): void =>
    patches.forEach((_, id) => host.receive(SOURCE, midiMessage(status | id, first, second), 0));
  const playChords = (status: number, transposition: number, velocity: number): void =>
    chords.forEach((keys, id) => {
      for (const key of keys) host.receive(SOURCE, midiMessage(status | id, key + transposition, velocity), 0);
    });

  patches.forEach((patch, id) => {
    const settings = { ...settingsFor(patch), ...EFFECTS, channel: id + 1 };
    const strip = { id, group: 'set', seed: 0, trim: 1, port: null, learned: [], settings, patch } as const;
    host.command({ kind: 'add', strip }, 0);
  });
  for (let chord = 0; chord < CHORDS; chord++) {
    if (chord === CHORDS / 2) patches.forEach((patch, id) => host.command({ kind: 'load', strip: id, patch }, 0));
    playChords(Status.noteOn, chord % 3, 110);
    for (let block = 0; block < BLOCKS_IN_A_CHORD; block++) {
      toAll(Status.controller, Controller.vibrato, chord * block);
      toAll(Status.bend, 0, CENTRE_DATA + block);
      render();
      for (const { instrument } of host.mixer.strips) {
        const model = instrument?.instance.model;
        if (model?.sounding) model.show(snapshot.fill(0));
      }
    }
    playChords(Status.noteOff, chord % 3, 0);
  }
  host.command({ kind: 'panic' }, 0);
  patches.forEach((_, id) => host.command({ kind: 'remove', strip: id }, 0));
  for (let block = 0; block < host.time.rate / BLOCK_FRAMES && !host.idle; block++) render();
}

/** An instrument's patches share their code, so one of them warms it up for all. */
export function oneForEachInstrument(patches: Iterable<Patch>): Patch[] {
  return [...new Map(Array.from(patches, (patch) => [patch.instrument, patch])).values()];
}
