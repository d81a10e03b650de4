// Figures that need the audio thread running in real time, on a sound card if there is one.
import { setTimeout as pause } from 'node:timers/promises';
import { formatSet, setOf, stripFor } from '../../engine/host/sets/set';
import { Controller, midiMessage, Status } from '../../engine/midi/messages';
import type { AudioEngine } from '../audio/audio-engine';
import { FACTORY_PATCHES, factoryPatch } from '../library/factory';
import type { Session } from '../session/session';
import { fullBand, hardChords } from './band';
import { type Figure, percentile } from './timing';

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

/** The full rack plays hard twice: left alone, and then while a patch is loaded, saved and exported at each chord. */
export async function dropoutFigures(engine: AudioEngine, session: Session): Promise<Figure[]> {
  const band = fullBand();
  const chords = hardChords(band);
  const dropoutsWhile = async (work: (strike: number) => void): Promise<number> => {
    const before = engine.meters.take().dropouts;
    for (let strike = 0; strike < STRIKES; strike++) {
      for (const message of chords) engine.sendMidi(message);
      work(strike);
      await pause(STRIKE_MS);
    }
    return engine.meters.take().dropouts - before;
  };
  session.openSet(band, null);
  await pause(4 * STRIKE_MS);
  const alone = await dropoutsWhile(() => undefined);
  const busy = await dropoutsWhile((strike) => {
    const { strips } = session.state.set;
    const { id, patch } = strips[strike % strips.length];
    const kin = [...FACTORY_PATCHES].filter(([, other]) => other.instrument === patch.instrument);
    session.select(id);
    session.loadPatch(kin[Math.floor(strike / strips.length) % kin.length][0]);
    session.savePatch(`Take ${strike}`);
    session.saveSet(`Take ${strike}`);
    formatSet(session.state.set);
  });
  const unit = `in ${(STRIKES * STRIKE_MS) / 1000} s`;
  return [
    { name: 'dropouts of the full rack', value: alone, unit },
    { name: 'dropouts while loading, saving and exporting', value: busy, unit },
  ];
}
