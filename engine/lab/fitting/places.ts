// Puts a bass's or a guitar's hand and pickups where the recordings say they were.
import type { Patch } from '../../patches/patch';
import { MILLIMETRE, PERCENT } from '../../units';
import { cheapest, spreadOf } from '../maths/statistics';
import type { Target } from './audition';
import { placesFrom } from './gaps';
import { withValues } from './knobs';
import type { Notebook } from './notebook';
import type { Sample } from './samples';
import { errorOn } from './search';
import type { StringModel } from './string-laws';

/** What the gaps say is measured, and so is preferred until it sounds this much further off. */
const FAITH_IN_GAPS = 1.1;

/** With the hand and the pickups where the gaps in the spectra put them, unless that sounds less like the notes. */
export function withPlaces(
  patch: Patch,
  samples: readonly Sample[],
  targets: readonly Target[],
  model: StringModel,
  notebook: Notebook,
): Patch {
  const { parameters } = patch;
  const place = (key: string): number => Number(parameters[key]) * MILLIMETRE;
  const pickups =
    'blend' in parameters
      ? {
          neck: place('neckPickupPosition'),
          bridge: place('bridgePickupPosition'),
          blend: Number(parameters.blend) * PERCENT,
        }
      : undefined;
  const combs = spreadOf(samples, 8).map(({ key, take }) => ({
    length: model.stringAt(patch, key).length,
    levels: take.analysis.partials.map(({ level }) => level),
  }));
  const found = placesFrom(combs, { pluck: place('pluckPosition'), pickups });
  if (!found) {
    notebook.find('Gaps in the spectrum', 'too faint to place the hand by');
    return patch;
  }
  const { pluck, pickups: heard } = found.places;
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
  notebook.find('Gaps in the spectrum', `hand ${values.pluckPosition.toFixed(0)} mm${pickup} from the bridge`);
  notebook.plots.push(found.plot);
  // One note may have been played on any string, so its gaps give only shares of a length that is not known.
  if (samples.every(({ key }) => key === samples[0].key)) return patch;
  return cheapest(
    [withValues(patch, values), patch],
    (each) => errorOn(each, targets) * (each === patch ? FAITH_IN_GAPS : 1),
  );
}
