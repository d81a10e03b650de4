// The audio thread's share of a patch change, of Play and of a seek: the block that has it, less one that has not.
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import { planOf, withPatches } from '../../engine/host/offline/arrangement';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import { arrange } from '../../engine/score/perform/arrange';
import { importScore } from '../../engine/score/text/compile';
import { surroundingsOf } from '../files/input-files';
import { prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { fullBand, soloists } from './band';
import { type HeadlessEngine, withSet } from './headless-engine';
import { type Figure, percentile } from './timing';

const TIMES = 24;
const BLOCKS_BETWEEN = 60;
const FIRST_TRACK_ID = 100;

/** An hour, with controllers, parameters and the mix on the move in every bar. Each bar starts with a rest. */
const HOUR = `tempo 120
track bass modal-bass/finger
track low waveguide-bass/finger
track guitar guitar/steel
track violin violin/arco
${[
  'bass: |: r:4 tone=30 tone->90 mod=0 mod->90 E1 G1 A1 :|',
  'low: |: r:4 wheel=0 wheel->0.5 mix.pan=-30 mix.pan->30 E2 r r :|',
  'guitar: |: r:4 pedal=on E3 G3 B3 pedal=off :|',
  'violin: |: r:4 expression=60 expression->127 master.level=-3 master.level->0 B4:2. :|',
  'snare: |: --x- :|',
]
  .map((line) => `${line}x1800`)
  .join('\n')}`;

async function shareOf(
  name: string,
  engine: HeadlessEngine,
  commands: (time: number) => HostCommand,
  after?: HostCommand,
): Promise<Figure[]> {
  const shares: number[] = [];
  while (shares.length < TIMES) {
    const { figures } = await engine.run(BLOCKS_BETWEEN, 'each block', (block) => {
      if (block === BLOCKS_BETWEEN - 2) engine.sender.command(commands(shares.length));
      if (block === 0 && after) engine.sender.command(after);
    });
    shares.push(figures[BLOCKS_BETWEEN - 2] - percentile(figures, 0.5));
  }
  return [
    { name: `${name}, median`, value: percentile(shares, 0.5), unit: 'ms' },
    { name: `${name}, worst of ${TIMES}`, value: percentile(shares, 1), unit: 'ms' },
  ];
}

async function playFigures(engine: HeadlessEngine): Promise<Figure[]> {
  const { readResponse, findPatch } = surroundingsOf('hour.score');
  const timeline = importScore('hour.score', HOUR, readResponse, findPatch);
  const { arrangement } = arrange(timeline, timeline.tracks, { changes: [], seed: 1, dry: false, findPatch });
  const strips = withPatches(arrangement, (patch) => prepare(patch)).strips.map((strip) => ({
    ...strip,
    id: FIRST_TRACK_ID + strip.id,
  }));
  const tracks = arrangement.tracks.map(({ route, events }) => ({
    events,
    route: route.to === 'strip' ? { ...route, strip: FIRST_TRACK_ID + route.strip } : route,
  }));
  const plan = planOf({ ...arrangement, tracks });
  engine.sender.command({ kind: 'edits', edits: editsBetween(EMPTY_MIXER, { ...EMPTY_MIXER, strips }) });
  const stop = { kind: 'stop', what: 'song' } as const;
  const from = (seconds: number): HostCommand => ({ kind: 'play', what: 'song', plan: { ...plan, from: seconds } });
  return [
    ...(await shareOf("Play of an hour's score", engine, () => from(0), stop)),
    ...(await shareOf('a seek to its last bars', engine, (time) => from(plan.to - 2 * (time + 1)), stop)),
  ];
}

export async function changeFigures(only: string | undefined): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const set of soloists(false, only)) {
    const kin = [...FACTORY_PATCHES.values()]
      .filter(({ instrument }) => instrument === set.name)
      .map((patch) => prepare(patch));
    const load = (time: number): HostCommand => ({ kind: 'load', strip: 0, patch: kin[time % kin.length] });
    figures.push(...(await withSet(set, (engine) => shareOf(`a patch change of ${set.name}`, engine, load))));
  }
  return only === undefined ? [...figures, ...(await withSet(fullBand(), playFigures))] : figures;
}
