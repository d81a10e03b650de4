// Figures that need the audio thread running in real time, on a sound card if there is one.
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { withPatches } from '../../engine/host/offline/arrangement';
import { formatSet, setOf, stripFor } from '../../engine/host/sets/set';
import { Controller, midiMessage, Status } from '../../engine/midi/messages';
import { arrangeMessages } from '../../engine/score/on-set';
import type { AudioEngine } from '../audio/audio-engine';
import { prepare } from '../jobs/preparation';
import { renderToFiles } from '../jobs/render';
import { FACTORY_PATCHES, factoryPatch } from '../library/factory';
import type { Session } from '../session/session';
import { fullBand, hardChords } from './band';
import { inScratchHome } from './scratch-home';
import { type Figure, percentile, RATE } from './timing';

const NOTES = 200;
const SNARE = 38;
const QUIET_MS = 60;
const LONGEST_WAIT_MS = 1000;
const STRIKE_MS = 500;
const STRIKES = 60;

/** From a message until the block with its first sample is handed to the device. The meters are written just then. */
export async function latencyFigures(engine: AudioEngine, session: Session): Promise<Figure[]> {
  const { bufferFrames = 0, rate = 1 } = engine.status ?? {};
  const blockMs = (1000 * bufferFrames) / rate;
  const kit = setOf('Kit', [stripFor({ ...factoryPatch('drums/kit'), effects: undefined }, null)]);
  session.openSet(kit, null);
  const times: number[] = [];
  for (let note = 0; note < NOTES; note++) {
    engine.sendMidi(midiMessage(Status.controller, Controller.silence, 0));
    do await pause(QUIET_MS + (blockMs * note) / NOTES);
    while (engine.meters.take().left > 0);
    const start = performance.now();
    engine.sendMidi(midiMessage(Status.noteOn, SNARE, 100));
    while (engine.meters.take().left === 0 && performance.now() < start + LONGEST_WAIT_MS);
    times.push(performance.now() - start);
  }
  return [
    { name: 'one block', value: blockMs, unit: 'ms' },
    { name: 'MIDI message to device buffer, median', value: percentile(times, 0.5), unit: 'ms' },
    { name: 'MIDI message to device buffer, 95th percentile', value: percentile(times, 0.95), unit: 'ms' },
    { name: 'MIDI message to device buffer, worst', value: percentile(times, 1), unit: 'ms' },
  ];
}

/** Renders a band to a file, again and again, as the window's export does. */
async function exportUntil(signal: AbortSignal, folder: string): Promise<void> {
  const band = fullBand();
  const chords = hardChords(band);
  const events = Array.from({ length: STRIKES }, (_, strike) =>
    chords.map((event) => ({ time: (strike * STRIKE_MS) / 1000, event })),
  ).flat();
  const { arrangement } = arrangeMessages(band, events, (STRIKES * STRIKE_MS) / 1000, 1);
  const nothing = (): void => undefined;
  const job = { rate: RATE, quality: 'live', blockFrames: 1024, bits: 24, stems: undefined, aside: true } as const;
  const prepared = withPatches(arrangement, (patch) => prepare(patch));
  try {
    for (;;)
      await renderToFiles(prepared, {
        ...job,
        output: join(folder, 'band.wav'),
        signal,
        warn: nothing,
        progress: nothing,
      });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

/** The full rack plays hard, under more and more other work. `idle` plays nothing on the same card, in the same seconds. */
export async function dropoutFigures(engine: AudioEngine, idle: AudioEngine, session: Session): Promise<Figure[]> {
  const band = fullBand();
  const chords = hardChords(band);
  const dropoutsWhile = async (name: string, work: (strike: number) => void): Promise<Figure[]> => {
    const counts = (): number[] => [engine, idle].map(({ meters }) => meters.take().dropouts);
    const before = counts();
    for (let strike = 0; strike < STRIKES; strike++) {
      for (const message of chords) engine.sendMidi(message);
      work(strike);
      await pause(STRIKE_MS);
    }
    return counts().map((count, index) => ({
      name: index === 0 ? `dropouts ${name}` : '  of an idle stream meanwhile',
      value: count - before[index],
      unit: `in ${(STRIKES * STRIKE_MS) / 1000} s`,
    }));
  };
  const loadAndSave = (strike: number): void => {
    const { strips } = session.state.set;
    const { id, patch } = strips[strike % strips.length];
    const kin = [...FACTORY_PATCHES].filter(([, other]) => other.instrument === patch.instrument);
    session.select(id);
    session.loadPatch(kin[Math.floor(strike / strips.length) % kin.length][0]);
    session.savePatch(`Take ${strike}`);
    session.saveSet(`Take ${strike}`);
    formatSet(session.state.set);
  };
  session.openSet(band, null);
  await pause(4 * STRIKE_MS);
  const alone = await dropoutsWhile('of the full rack', () => undefined);
  const busy = await dropoutsWhile('while loading, saving and exporting sets', loadAndSave);
  const rendering = await inScratchHome(async (folder) => {
    const stop = new AbortController();
    const counted = dropoutsWhile('with a song being exported as well', loadAndSave).finally(() => stop.abort());
    await exportUntil(stop.signal, folder);
    return counted;
  });
  return [...alone, ...busy, ...rendering];
}
