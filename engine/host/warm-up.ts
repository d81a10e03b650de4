import { instrumentById } from '../instruments/registry';
import { SNAPSHOT_LENGTH } from '../instruments/snapshot';
import { midiMessage, Status } from '../midi/messages';
import type { Patch } from '../patches/patch';
import { InstrumentInstance } from './instrument-instance';
import { renderBlocks } from './offline/render';

const RATE = 48000;
const CHORDS = 12;
const CHORD_SECONDS = 0.05;
const PICTURES = 200;

/** Plays a patch to no one, so that its code is compiled and optimised before the first real note needs it. */
export function warmUp(patch: Patch): void {
  const keys = instrumentById(patch.instrument).busiestChord(patch.parameters);
  const events = Array.from({ length: CHORDS }, (_, chord) =>
    [Status.noteOn, Status.noteOff].flatMap((status, late) =>
      keys.map((key) => ({ time: (chord + late) * CHORD_SECONDS, event: midiMessage(status, key + (chord % 3), 110) })),
    ),
  ).flat();
  const arrangement = {
    parts: [{ number: 1, name: patch.name, patch, events, seed: 0 }],
    seconds: CHORDS * CHORD_SECONDS,
  };
  const blocks = renderBlocks(arrangement, {
    rate: RATE,
    quality: 'live',
    blockFrames: 128,
    dry: false,
    warn: () => undefined,
  });
  for (let frames = 0; frames < arrangement.seconds * RATE;) frames += blocks.next().value?.frames ?? Infinity;
}

/** The same for the code that shows it to a window. */
export function warmUpSnapshots(patch: Patch): void {
  const slot = new InstrumentInstance(patch, { rate: RATE, quality: 'live', seed: 0, warn: () => undefined });
  const snapshot = new Float32Array(SNAPSHOT_LENGTH);
  for (const key of instrumentById(patch.instrument).busiestChord(patch.parameters))
    slot.schedule(0, midiMessage(Status.noteOn, key, 110));
  slot.render(snapshot, snapshot, SNAPSHOT_LENGTH);
  for (let count = 0; count < PICTURES; count++) slot.model.show(snapshot.fill(0));
}

/** An instrument's patches share their code, so one of them warms it up for all. */
export function oneForEachInstrument(patches: Iterable<Patch>): Patch[] {
  return [...new Map(Array.from(patches, (patch) => [patch.instrument, patch])).values()];
}
