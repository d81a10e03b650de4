// Puts a bass's or a guitar's hand and pickups where the recordings say they were.
import type { Patch } from '../../patches/patch';
import { MILLIMETRE, PERCENT } from '../../units';
import { evenlySpaced } from '../maths/statistics';
import type { ReportBuilder } from '../report-builder';
import type { Target } from './audition';
import { withValues } from './bounds';
import { positionsFrom } from './comb-notches';
import type { Observation } from './observations';
import { nearestOf } from './choices';
import type { StringModel } from './string-laws';

/** What the notches say is measured, and so is preferred until it sounds this much further off. */
const MEASURED_PREFERENCE = 1.1;

/** With the hand and the pickups where the notches in the spectra put them, unless that sounds less like the notes. */
export function withPositions(
  patch: Patch,
  observations: readonly Observation[],
  targets: readonly Target[],
  model: StringModel,
  report: ReportBuilder,
): Patch {
  const { parameters } = patch;
  const position = (key: string): number => Number(parameters[key]) * MILLIMETRE;
  const pickups =
    'blend' in parameters
      ? {
          neck: position('neckPickupPosition'),
          bridge: position('bridgePickupPosition'),
          blend: Number(parameters.blend) * PERCENT,
        }
      : undefined;
  const combs = evenlySpaced(observations, 8).map(({ key, take }) => ({
    length: model.stringAt(patch, key).length,
    levels: take.analysis.partials.map(({ level }) => level),
  }));
  const found = positionsFrom(combs, { pluck: position('pluckPosition'), pickups });
  if (!found) {
    report.addFinding('Gaps in the spectrum', 'too faint to place the hand by');
    return patch;
  }
  const { pluck, pickups: heard } = found.positions;
  const values = {
    pluckPosition: pluck / MILLIMETRE,
    ...(heard && {
      neckPickupPosition: heard.neck / MILLIMETRE,
      bridgePickupPosition: heard.bridge / MILLIMETRE,
      blend: heard.blend / PERCENT,
    }),
  };
  const pickup = heard
    ? `, pickup ${((heard.blend > 0.5 ? heard.bridge : heard.neck) / MILLIMETRE).toFixed(0)} mm`
    : '';
  report.addFinding('Gaps in the spectrum', `hand ${values.pluckPosition.toFixed(0)} mm${pickup} from the bridge`);
  report.plots.push(found.plot);
  // One note may have been played on any string, so its notches give only shares of a length that is not known.
  if (observations.every(({ key }) => key === observations[0].key)) return patch;
  const options = [{ patch: withValues(patch, values) }, { patch }];
  return nearestOf(options, targets, (each) => (each.patch === patch ? MEASURED_PREFERENCE : 1)).patch;
}
