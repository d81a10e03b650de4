import { instrumentById } from '../instruments/registry';
import { SNAPSHOT_LENGTH } from '../instruments/snapshot';
import { midiMessage, Status } from '../midi/messages';
import type { Patch } from '../patches/patch';
import { Host } from './host';
import { newPair } from './mixer/buses';
import { planOf, soloArrangement } from './offline/arrangement';

const RATE = 48000;
const CHORDS = 12;
const CHORD_SECONDS = 0.05;
const BLOCK_FRAMES = 128;

/** Plays and shows a patch to no one, so that its code is compiled and optimised before the first real note needs it. */
export function warmUp(patch: Patch): void {
  const keys = instrumentById(patch.instrument).busiestChord(patch.parameters);
  const events = Array.from({ length: CHORDS }, (_, chord) =>
    [Status.noteOn, Status.noteOff].flatMap((status, late) =>
      keys.map((key) => ({ time: (chord + late) * CHORD_SECONDS, event: midiMessage(status, key + (chord % 3), 110) })),
    ),
  ).flat();
  const arrangement = soloArrangement(patch, events, CHORDS * CHORD_SECONDS, 0);
  const host = new Host({ rate: RATE, quality: 'live', warn: () => undefined }, arrangement);
  const outputs = newPair(BLOCK_FRAMES);
  const snapshot = new Float32Array(SNAPSHOT_LENGTH);
  host.command({ kind: 'play', what: 'song', plan: planOf(arrangement) }, 0);
  while (host.time.now < arrangement.seconds * RATE) {
    for (const samples of outputs) samples.fill(0);
    host.render(outputs, BLOCK_FRAMES);
    const model = host.mixer.strips[0].instrument?.instance.model;
    if (model?.sounding) model.show(snapshot.fill(0));
  }
}

/** An instrument's patches share their code, so one of them warms it up for all. */
export function oneForEachInstrument(patches: Iterable<Patch>): Patch[] {
  return [...new Map(Array.from(patches, (patch) => [patch.instrument, patch])).values()];
}
