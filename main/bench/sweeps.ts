// What sweeping a control costs, against the same playing with that control at rest.
import type { RackSet } from '../../engine/host/sets/set';
import { hardChords, soloists } from './band';
import { BLOCKS_PER_TURN, instrumentSweeps, mixSweeps, type Sweep, turn } from './controls';
import { type HeadlessEngine, withSet } from './headless-engine';
import { BLOCKS_PER_STRIKE, type Figure, percentile } from './timing';

/** Every control is timed twice. The dearest few are then timed often, since the most of many noisy figures is too high. */
const FIRST_ROUNDS = 2;
const FINALISTS = 4;
const FINAL_ROUNDS = 15;
const WARM_UP_STRIKES = 12;

async function dearest(name: string, set: RackSet, engine: HeadlessEngine, sweeps: readonly Sweep[]): Promise<Figure> {
  const chords = hardChords(set);
  const strike = async (sweep: Sweep, moves: boolean): Promise<number> => {
    const { figures } = await engine.run(BLOCKS_PER_STRIKE, 'time', (block) => {
      if (block === 0) for (const message of chords) engine.sender.sendMidi(message);
      if (block === 0 || (moves && block % BLOCKS_PER_TURN === 0)) turn(engine.sender, sweep, block);
    });
    return figures[0];
  };
  const ranked = async (among: readonly Sweep[], rounds: number): Promise<{ sweep: Sweep; ratio: number }[]> => {
    const ratios = [];
    for (const sweep of among) {
      const pairs: number[] = [];
      while (pairs.length < rounds) pairs.push((await strike(sweep, true)) / (await strike(sweep, false)));
      ratios.push({ sweep, ratio: percentile(pairs, 0.5) });
      const { strip, scope, key } = sweep;
      const values = { master: set.master, strip: set.strips[0].settings, patch: set.strips[0].patch.parameters };
      engine.sender.command({ kind: 'change', change: { strip, scope, key, value: values[scope][key] } });
    }
    return ratios.sort((first, second) => second.ratio - first.ratio);
  };
  for (let done = 0; done < WARM_UP_STRIKES; done++) await strike(sweeps[0], true);
  const finalists = (await ranked(sweeps, FIRST_ROUNDS)).slice(0, FINALISTS).map(({ sweep }) => sweep);
  const [{ sweep, ratio }] = await ranked(finalists, FINAL_ROUNDS);
  return {
    name: `sweeping ${name}: the dearest of ${sweeps.length}, ${sweep.key}`,
    value: ratio,
    unit: 'times its cost at rest',
  };
}

function isGainOrTone({ parameter: { invalidates } }: Sweep): boolean {
  return invalidates === 'gain' || invalidates === 'tone';
}

export async function sweepFigures(only: string | undefined): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const set of soloists(false, only)) {
    const sweeps = instrumentSweeps(set, 0);
    await withSet(set, async (engine) => {
      figures.push(await dearest(`a gain or tone of ${set.name}`, set, engine, sweeps.filter(isGainOrTone)));
      const others = sweeps.filter((sweep) => !isGainOrTone(sweep));
      if (others.length > 0) figures.push(await dearest(`another control of ${set.name}`, set, engine, others));
    });
  }
  if (only !== undefined) return figures;
  // The cheapest instrument shows an effect's cost most.
  const [set] = soloists(true, 'violin');
  const mix = await withSet(set, (engine) => dearest('an effect, a fader or the master', set, engine, mixSweeps(set)));
  return [...figures, mix];
}
