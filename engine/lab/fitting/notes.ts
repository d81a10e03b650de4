// A stringed instrument, from its notes.
import { keyFrequency, keyName } from '../../dsp/pitch';
import { InputError } from '../../errors';
import { instrumentById } from '../../instruments/registry';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { type LabJob, partOf, type Progress } from '../job';
import { centsBetween, median } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { bodyFromNotes } from '../responses/bodies';
import type { RefusedTake, Take } from '../takes';
import { fitBass } from './bass';
import { fitGuitar } from './guitar';
import { levelled } from './level';
import { acceptedTakesOf, compare, observationsOf } from './observations';
import { fitViolin } from './violin';

/** How far below its lowest string a bass or guitar is taken to have been tuned, or to have another string. */
const DEEPEST_DROP = 7;
const WIDEST_RETUNING = 3;

function reachOf({ instrument, parameters }: Patch): { lowest: number; highest: number } {
  return instrumentById(instrument).range(parameters);
}

function tunedDownTo(patch: Patch, key: number): Patch {
  const keys = keysOfTuning(String(patch.parameters.tuning)).sort((first, second) => first - second);
  const declared = instrumentById(patch.instrument).parameters.tuning;
  if (key >= keys[0] || declared.kind !== 'tuning') return patch;
  const added = keys[0] - key > WIDEST_RETUNING && keys.length < declared.maxStrings;
  const lowest = Math.max(declared.lowestKey, added ? Math.min(key, keys[0] - 5) : key);
  return withParameters(patch, { tuning: [lowest, ...keys.slice(added ? 0 : 1)].map(keyName).join(' ') });
}

export function fitNotes({ settings, sources, starts }: LabJob, report: ReportBuilder, progress: Progress): Patch {
  const { name, parameters } = instrumentById(settings.instrument);
  const bowed = settings.instrument === 'violin';
  const floor = parameters.tuning.kind === 'tuning' ? parameters.tuning.lowestKey : 0;
  const lowest = Math.max(
    floor,
    Math.min(...starts.map((start) => reachOf(start).lowest)) - (bowed ? 0 : DEEPEST_DROP),
  );
  const highest = Math.max(...starts.map((start) => reachOf(start).highest));
  const validate = (take: Take | RefusedTake): Take | string => {
    if (take.kind === 'refused') return take.reason;
    if (take.kind === 'hit') return "it is a hit, and has no string's pitch. Fit it with the drums.";
    if (take.key < lowest || take.key > highest) {
      return `its pitch, ${take.analysis.f0.toFixed(1)} Hz, is outside the range of the ${name.toLowerCase()} (${keyName(lowest)} to ${keyName(highest)}).`;
    }
    return take.held && !bowed && take.analysis.partials.every(({ t60 }) => t60 === null)
      ? 'it does not die away, as a plucked note must.'
      : take;
  };
  const all = observationsOf(
    acceptedTakesOf(sources, validate, report, partOf(progress, 0, 0.15)),
    ({ take }) => take.key,
  );
  const [{ key: bottom }] = all;
  const able = bowed
    ? starts.filter((start) => reachOf(start).lowest <= bottom)
    : starts.map((start) => tunedDownTo(start, bottom));
  const top = Math.max(...able.map((start) => reachOf(start).highest));
  const observations = all.filter(({ key }) => key <= top);
  if (observations.length === 0) throw new InputError(`No one ${name.toLowerCase()} reaches these notes.`);
  report.notices.push(
    ...all
      .slice(observations.length)
      .map(({ location }) => `Left out ${location}: it is too high for the instrument of the other notes.`),
  );
  const reaching = able.filter((start) => reachOf(start).highest >= observations[observations.length - 1].key);
  const cents = median(observations.map(({ take, key }) => centsBetween(take.analysis.f0, keyFrequency(key))));
  report.addFinding('Notes', [...new Set(observations.map(({ key }) => keyName(key)))].join(' '));
  report.addFinding('Tuning of the takes', `${cents.toFixed(1)} cents from A = 440 Hz, which the patch keeps to`);
  const fit = bowed ? fitViolin : settings.instrument === 'guitar' ? fitGuitar : fitBass;
  const { start, patch: fitted } = fit(reaching, observations, report, partOf(progress, 0.15, 0.88));
  report.addFinding('Started from', start.name);
  const bodied = settings.method === 'body-from-notes' ? bodyFromNotes(fitted, observations, report) : fitted;
  const patch = levelled(
    bodied,
    start,
    [0, 7, 17].map((above) => reachOf(start).lowest + above),
  );
  compare(start, patch, observations, report, partOf(progress, 0.88, 1));
  return patch;
}
