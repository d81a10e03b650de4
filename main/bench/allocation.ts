// What the audio thread allocates while a rack is played hard, with controllers, sweeps and changes of patch.
import type { RackSet } from '../../engine/host/sets/set';
import { CENTRE_DATA, Controller, MAX_DATA, midiMessage, startsNote, Status } from '../../engine/midi/messages';
import { prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { fullBand, hardChords, soloists } from './band';
import type { RunRequest, RunResult } from './bench-thread';
import { BLOCKS_PER_TURN, instrumentSweeps, mixSweeps, turn } from './controls';
import { type HeadlessEngine, withSet } from './headless-engine';
import { BLOCK_MS, BLOCKS_PER_STRIKE, type Figure, percentile } from './timing';

const STRIKES_IN_A_RUN = 20;
const RUN_SECONDS = (STRIKES_IN_A_RUN * BLOCKS_PER_STRIKE * BLOCK_MS) / 1000;
const STRIKES_BETWEEN_PAUSES = 4;
const STRIKES_PER_PATCH = 5;
const WARM_UP_RUNS = 12;
const MOST_SITES = 25;

/** Each strike has a chord, a slurred note, three controllers in motion, and one more control swept on each strip. */
function performer(set: RackSet, { sender }: HeadlessEngine): (block: number) => void {
  const chords = hardChords(set);
  const sweeps = [...set.strips.map((_, strip) => instrumentSweeps(set, strip)), mixSweeps(set)];
  const patches = set.strips.map(({ patch }) =>
    [...FACTORY_PATCHES.values()]
      .filter(({ instrument }) => instrument === patch.instrument)
      .map((other) => prepare(other)),
  );
  const toAll = (status: number, first: number, second: number): void =>
    set.strips.forEach((_, channel) => sender.sendMidi(midiMessage(status | channel, first, second)));
  const play = (keysUp: number, starts: boolean, first = false): void => {
    const messages = chords.filter((message) => startsNote(message) === starts);
    const channels = messages.map((message) => message & 0xf);
    for (const [index, message] of messages.entries())
      if (!first || channels.indexOf(channels[index]) === index) sender.sendMidi(message + (keysUp << 8));
  };
  let strike = -1;
  return (block) => {
    if (block === 0 && ++strike % STRIKES_PER_PATCH === 0) {
      const change = strike / STRIKES_PER_PATCH;
      const kin = patches[change % patches.length];
      const patch = kin[Math.floor(change / patches.length) % kin.length];
      sender.command({ kind: 'load', strip: change % patches.length, patch });
    }
    const keysUp = strike % 5;
    if (block === 0) toAll(Status.controller, Controller.sustain, strike % 4 === 0 ? MAX_DATA : 0);
    if (block === 0 || block === 100) toAll(Status.controller, Controller.legato, block === 0 ? 0 : MAX_DATA);
    if (block === 0 || block === 170) play(keysUp, block === 0);
    if (block === 110 || block === 150) play(keysUp + 2, block === 110, true);
    if (block % BLOCKS_PER_TURN !== 0) return;
    const wave = Math.round(CENTRE_DATA + 30 * Math.sin((2 * Math.PI * block) / BLOCKS_PER_STRIKE));
    toAll(Status.bend, 0, wave);
    toAll(Status.controller, strike % 2 === 0 ? Controller.vibrato : Controller.position, wave);
    if (strike % 3 === 0) toAll(Status.channelPressure, wave, 0);
    else toAll(Status.controller, Controller.expression, wave + 30);
    // A stride that shares no factor with their number comes to all of them, and soon to every kind.
    for (const own of sweeps) turn(sender, own[(37 * strike) % own.length], block);
  };
}

/** It is measured for ten seconds at a time: as it starts, and once V8 has optimised what runs only at a note. */
function measure(name: string, set: RackSet, sites: boolean): Promise<Figure[]> {
  return withSet(set, async (engine) => {
    const before = performer(set, engine);
    const run = async (what: RunRequest['measure']): Promise<RunResult[]> => {
      const results: RunResult[] = [];
      while (results.length < STRIKES_IN_A_RUN) {
        results.push(await engine.run(BLOCKS_PER_STRIKE, what, before));
        if (results.length % STRIKES_BETWEEN_PAUSES === 0) await engine.settle();
      }
      return results;
    };
    const figure = (label: string, bytes: readonly number[]): Figure => ({
      name: label,
      value: bytes.reduce((sum, each) => sum + each, 0) / 1000 / RUN_SECONDS,
      unit: 'kB a second',
    });
    const heap = async (): Promise<number[]> => (await run('heap')).flatMap(({ figures }) => figures);
    const first = await heap();
    for (let done = 1; done < WARM_UP_RUNS; done++) await run('time');
    const later = await heap();
    const after = `heap, ${name}, after ${Math.round(WARM_UP_RUNS * RUN_SECONDS)} s`;
    const figures = [
      figure(`heap, ${name}, first 10 s`, first),
      figure(after, later),
      figure(
        `${after}, in the median strike`,
        later.map(() => percentile(later, 0.5)),
      ),
    ];
    if (!sites) return figures;
    const found = (await run('sites')).flatMap((result) => Object.entries(result.sites ?? {}));
    const bySite = [...new Set(found.map(([site]) => site))].map((site) =>
      figure(
        `  ${site}`,
        found.flatMap(([other, bytes]) => (other === site ? bytes : [])),
      ),
    );
    return [...figures, ...bySite.sort((one, other) => other.value - one.value).slice(0, MOST_SITES)];
  });
}

export function allocationFigures(only: string | undefined, sites: boolean): Promise<Figure[]> {
  return only === undefined ? measure('full rack', fullBand(), sites) : measure(only, soloists(false, only)[0], sites);
}
