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
const STRIP = 0;
const SOURCE = 'warm-up';
const EFFECTS = { ratio: 2, drive: 3, amp: 50, bass: 1, room: 10 };

function rehearse(host: Host, patch: Patch): void {
  const keys = instrumentById(patch.instrument).busiestChord(patch.parameters);
  const outputs = newPair(BLOCK_FRAMES);
  const snapshot = new Float32Array(SNAPSHOT_LENGTH);
  const render = (): void => {
    for (const samples of outputs) samples.fill(0);
    host.render(outputs, BLOCK_FRAMES);
  };
  const settings = { ...settingsFor(patch), ...EFFECTS };
  const strip = { id: STRIP, group: 'set', seed: 0, trim: 1, port: null, learned: [], settings, patch } as const;
  host.command({ kind: 'add', strip }, 0);
  for (let chord = 0; chord < CHORDS; chord++) {
    if (chord === CHORDS / 2) host.command({ kind: 'load', strip: STRIP, patch }, 0);
    for (const key of keys) host.receive(SOURCE, midiMessage(Status.noteOn, key + (chord % 3), 110), 0);
    for (let block = 0; block < BLOCKS_IN_A_CHORD; block++) {
      host.receive(SOURCE, midiMessage(Status.controller, Controller.vibrato, chord * block), 0);
      host.receive(SOURCE, midiMessage(Status.bend, 0, CENTRE_DATA + block), 0);
      render();
      const model = host.mixer.strips[0].instrument?.instance.model;
      if (model?.sounding) model.show(snapshot.fill(0));
    }
    for (const key of keys) host.receive(SOURCE, midiMessage(Status.noteOff, key + (chord % 3), 0), 0);
  }
  host.command({ kind: 'panic' }, 0);
  host.command({ kind: 'remove', strip: STRIP }, 0);
  for (let block = 0; block < host.time.rate / BLOCK_FRAMES && !host.idle; block++) render();
}

/** The host must be empty, and is left so. */
export function warmUp(host: Host, patches: readonly Patch[]): void {
  for (const patch of patches) rehearse(host, patch);
}

/** An instrument's patches share their code, so one of them warms it up for all. */
export function oneForEachInstrument(patches: Iterable<Patch>): Patch[] {
  return [...new Map(Array.from(patches, (patch) => [patch.instrument, patch])).values()];
}
