// The pieces of a kit, from hits on any of them.
import { InputError } from '../../errors';
import type { Patch } from '../../patches/patch';
import { EFFORTS, type LabJob, partOf, type Progress } from '../job';
import { analyseHit } from '../notes/hits';
import type { ReportBuilder } from '../report-builder';
import type { RefusedTake, Take } from '../takes';
import { steady, withValues } from './bounds';
import { cymbalsAmong, fitCymbal } from './cymbals';
import { drumsAmong, fitFamily } from './drums';
import { keyIn } from './families';
import { levelled } from './level';
import { acceptedTakesOf, compare, type Observation, observationsOf } from './observations';
import { adviceFor, judged, keptOutOf } from './verdict';

function asHit(take: Take | RefusedTake): Take | string {
  if (take.kind === 'refused') return take.reason;
  if (take.held) return 'it does not die away, as a drum must.';
  return take.kind === 'hit' ? take : { ...take, kind: 'hit', analysis: analyseHit(take.sound) ?? take.analysis };
}

export function fitKit(
  { settings, sources, starts: [start] }: LabJob,
  report: ReportBuilder,
  progress: Progress,
): Patch {
  const effort = EFFORTS[settings.effort ?? 'usual'];
  const all = observationsOf(acceptedTakesOf(sources, asHit, report, partOf(progress, 0, 0.1)), () => 0);
  const { cymbals, others } = cymbalsAmong(start, all, settings.drum);
  const ringing = others.filter(({ take }) => take.analysis.partials.length > 0);
  for (const { location } of others.filter((each) => !ringing.includes(each)))
    report.notices.push(`Left out ${location}: nothing in it rings as a drum does, and it is not like a cymbal.`);
  const drums = drumsAmong(start, ringing, settings.drum);
  const pieces = [...cymbals.map(({ strokes }) => strokes), ...drums.map(({ hits }) => hits)];
  if (pieces.length === 0) throw new InputError(`${all[0].location}: nothing in it rings as a drum does.`);
  const keptOut = settings.voicing ? [] : pieces.flatMap(keptOutOf);
  const heard = (hits: readonly Observation[]): Observation[] => hits.filter((hit) => !keptOut.includes(hit));
  const fits = [
    ...cymbals.map(({ family, strokes }) => ({
      family,
      key: strokes[0].key,
      fit: (patch: Patch, share: Progress) =>
        fitCymbal(patch, { family, strokes: heard(strokes) }, effort, report, share),
    })),
    ...[...new Set(drums.map(({ piece }) => piece.family))]
      .map((family) => [family, drums.filter(({ piece }) => piece.family === family)] as const)
      .map(([family, own]) => ({
        family,
        key: own[0].piece.key,
        fit: (patch: Patch, share: Progress) =>
          fitFamily(
            patch,
            own.map((drum) => ({ ...drum, hits: heard(drum.hits) })),
            effort,
            report,
            share,
          ),
      })),
  ];
  const fitted = fits.reduce((sofar, { family, key, fit }, index) => {
    const share = partOf(progress, 0.15 + (0.8 * index) / fits.length, 0.15 + (0.8 * (index + 1)) / fits.length);
    return levelled(fit(sofar, share), sofar, [key], keyIn(family, 'level'));
  }, steady(start));
  const patch = judged(start, withValues(fitted, { variation: Number(start.parameters.variation) }), keptOut, report);
  report.verdict.push(...adviceFor(pieces.flat(), false));
  compare(start, patch, pieces.flat(), keptOut, report);
  return patch;
}
