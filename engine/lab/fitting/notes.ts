// A stringed instrument, from its notes.
import { keyFrequency, keyName } from '../../dsp/pitch';
import { InputError } from '../../errors';
import { instrumentById } from '../../instruments/registry';
import { keysOfTuning } from '../../patches/parameters';
import { type Patch, withParameters } from '../../patches/patch';
import { EFFORTS, type LabJob, partOf, type Progress } from '../job';
import { centsBetween, median } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import { bodyFromNotes } from '../responses/bodies';
import type { RefusedTake, Take } from '../takes';
import { fitBass } from './bass';
import { fitGuitar } from './guitar';
import { levelled } from './level';
import { acceptedTakesOf, compare, observationsOf, sampleOf } from './observations';
import { fitViolin } from './violin';
import { withValues } from './bounds';
import { withSpread } from './liveliness';
import { strengthsOf } from './variables';
import { adviceFor, divided, judged } from './verdict';
import { USUAL_STRENGTHS } from '../../parts/mode-strengths';
import { strengthsPlot } from '../responses/response';

/** How far below its lowest string a bass or guitar is taken to have been tuned, or to have another string. */
const DEEPEST_DROP = 7;
const WIDEST_RETUNING = 3;
const NOTES = { searched: 20, choosing: 6 };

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
  const { voicing = false } = settings;
  const effort = EFFORTS[settings.effort ?? 'usual'];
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
  const { fitted: heard, keptOut } = voicing ? { fitted: observations, keptOut: [] } : divided(observations);
  const evidence = {
    starts: reaching,
    observations: heard,
    targets: sampleOf(heard, NOTES.searched * Math.max(1, Math.sqrt(effort))),
    few: sampleOf(heard, NOTES.choosing),
    voicing,
    effort,
  };
  const fit = bowed ? fitViolin : settings.instrument.endsWith('guitar') ? fitGuitar : fitBass;
  const { start, patch: fitted } = fit(evidence, report, partOf(progress, 0.15, 0.92));
  report.addFinding('Started from', start.name);
  progress(0.92, 'Comparing');
  const varied = withValues(fitted, { variation: Number(start.parameters.variation) });
  const lively = fitted.parameters.variation === 0 && !voicing ? withSpread(varied, heard, report) : varied;
  const bodied = settings.method === 'body-from-notes' ? bodyFromNotes(lively, heard, report) : lively;
  const even = levelled(
    bodied,
    start,
    [0, 7, 17].map((above) => reachOf(start).lowest + above),
  );
  const patch = voicing ? even : judged(start, even, keptOut, report);
  report.verdict.push(...adviceFor(observations, true));
  if (strengthsOf(patch) !== USUAL_STRENGTHS) report.plots.push(strengthsPlot(strengthsOf(patch)));
  compare(start, patch, observations, keptOut, report);
  return patch;
}
