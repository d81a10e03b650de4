// The speed of patches and of the full rack, through the code that the audio thread runs.
import { editsBetween, EMPTY_MIXER } from '../../engine/host/mixer/edits';
import type { HostCommand } from '../../engine/host/sequencer/commands';
import { type RackSet, setOf, stripFor } from '../../engine/host/sets/set';
import { configOfSet } from '../../engine/host/sets/set-file';
import { instrumentById } from '../../engine/instruments/registry';
import { channelOf, type MidiMessage, midiMessage, Status } from '../../engine/midi/messages';
import { prepare } from '../jobs/preparation';
import { FACTORY_PATCHES } from '../library/factory';
import { fullBand } from './band';
import { HeadlessHost } from './headless-host';
import { BLOCK_MS, BLOCKS_PER_STRIKE, type Figure, loadOf, millisecondsOf, percentile } from './timing';

const HARD_VELOCITY = 110;
/** About a minute. */
const TIMED_BLOCKS = 120 * BLOCKS_PER_STRIKE;
const TIMED_LOADS = 9;

/** Lifts and strikes again the chord that makes the most work, on each instrument's own channel. */
export function hardChords({ strips }: RackSet): MidiMessage[] {
  return strips.flatMap(({ patch }, channel) =>
    instrumentById(patch.instrument)
      .busiestChord(patch.parameters)
      .flatMap((key) => [
        midiMessage(Status.noteOff | channel, key, 0),
        midiMessage(Status.noteOn | channel, key, HARD_VELOCITY),
      ]),
  );
}

/** Fills an empty mixer with a set. */
export function commandFor(set: RackSet): HostCommand {
  const strips = set.strips.map((strip) => ({ ...strip, patch: prepare(strip.patch) }));
  return { kind: 'edits', edits: editsBetween(EMPTY_MIXER, configOfSet({ ...set, strips }, 1)) };
}

function rackOf(set: RackSet): { rack: HeadlessHost; strike: () => void; renderBlock: () => void } {
  const rack = new HeadlessHost(() => undefined);
  rack.command(commandFor(set));
  const chords = hardChords(set);
  return { rack, strike: () => chords.forEach((message) => rack.hear(message)), renderBlock: () => rack.renderBlock() };
}

function shareOfCore(name: string, load: number): Figure {
  return { name, value: 100 * load, unit: '% of a core' };
}

export function patchFigures(): Figure[] {
  return [...FACTORY_PATCHES].map(([id, patch]) => {
    const { strike, renderBlock } = rackOf(setOf(id, [stripFor({ ...patch, effects: undefined }, id)]));
    return shareOfCore(`${id}, hard chords`, loadOf(strike, renderBlock));
  });
}

export function rackFigures(): Figure[] {
  const band = fullBand();
  const { rack, strike, renderBlock } = rackOf(band);
  const hard = loadOf(strike, renderBlock);
  const chords = hardChords(band);
  const slowBlock = (name: string, blocksApart: number): Figure => {
    const times = Array.from({ length: TIMED_BLOCKS }, (_, block) => {
      const due = chords.filter((message) => block % BLOCKS_PER_STRIKE === blocksApart * channelOf(message));
      return millisecondsOf(() => {
        for (const message of due) rack.hear(message);
        renderBlock();
      });
    });
    return {
      name: `99.9th percentile block, ${name}`,
      value: (100 * percentile(times, 0.999)) / BLOCK_MS,
      unit: '% of its time',
    };
  };
  const slowBlocks = [slowBlock('every chord on one frame', 0), slowBlock('the players a block apart', 1)];
  rack.command({ kind: 'panic' });
  const silent = loadOf(() => undefined, renderBlock);
  const loads = band.strips.map(({ patch }, strip) => {
    const prepared = prepare(patch);
    const load = (): void => {
      rack.command({ kind: 'load', strip, patch: structuredClone(prepared) });
      renderBlock();
    };
    const times = Array.from({ length: TIMED_LOADS }, () => millisecondsOf(load));
    return { name: `loading a patch of ${patch.instrument}`, value: percentile(times, 0.5), unit: 'ms' };
  });
  return [
    shareOfCore('full rack, hard chords', hard),
    ...slowBlocks,
    shareOfCore('full rack, silent', silent),
    ...loads,
  ];
}
