// The speed of patches and of the full rack, through the code that the audio thread runs.
import { setOf, stripFor } from '../../engine/host/sets/set';
import { channelOf, type MidiMessage } from '../../engine/midi/messages';
import { FACTORY_PATCHES } from '../library/factory';
import { fullBand, hardChords } from './band';
import { type HeadlessEngine, withSet } from './headless-engine';
import { BLOCK_MS, BLOCKS_PER_STRIKE, type Figure, loadOfRuns, percentile, RUN_BLOCKS, RUNS } from './timing';

/** About a minute. */
const TIMED_STRIKES = 120;

async function loadFigure(name: string, engine: HeadlessEngine, chords: readonly MidiMessage[]): Promise<Figure> {
  const times: number[] = [];
  while (times.length < RUNS) {
    const { figures } = await engine.run(RUN_BLOCKS, 'time', (block) => {
      if (block % BLOCKS_PER_STRIKE === 0) for (const message of chords) engine.sender.sendMidi(message);
    });
    times.push(...figures);
  }
  return { name, value: 100 * loadOfRuns(times), unit: '% of a core' };
}

export async function patchFigures(only?: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [id, patch] of FACTORY_PATCHES) {
    if (patch.instrument !== (only ?? patch.instrument)) continue;
    const set = setOf(id, [stripFor({ ...patch, effects: undefined }, id)]);
    figures.push(await withSet(set, (engine) => loadFigure(`${id}, hard chords`, engine, hardChords(set))));
  }
  return figures;
}

export function rackFigures(): Promise<Figure[]> {
  const band = fullBand();
  const chords = hardChords(band);
  return withSet(band, async (engine) => {
    const slowBlock = async (name: string, blocksApart: number): Promise<Figure> => {
      const times: number[] = [];
      for (let strike = 0; strike < TIMED_STRIKES; strike++) {
        const { figures } = await engine.run(BLOCKS_PER_STRIKE, 'each block', (block) => {
          for (const message of chords) if (block === blocksApart * channelOf(message)) engine.sender.sendMidi(message);
        });
        times.push(...figures);
      }
      const value = (100 * percentile(times, 0.999)) / BLOCK_MS;
      return { name: `99.9th percentile block, ${name}`, value, unit: '% of its time' };
    };
    const figures = [
      await loadFigure('full rack, hard chords', engine, chords),
      await slowBlock('every chord on one frame', 0),
      await slowBlock('the players a block apart', 1),
    ];
    engine.sender.command({ kind: 'panic' });
    return [...figures, await loadFigure('full rack, silent', engine, [])];
  });
}
