// The string and the marks that have a track's player play a note as it was performed.
import type { Articulation } from '../../instruments/articulation';
import { type Technique, TECHNIQUES } from '../../instruments/techniques';
import type { ParameterValues } from '../../patches/parameters';
import { openKeysIn } from '../model/names';
import { type PieceNote, type Player, valuesOf } from '../model/piece';

const HIGHEST_FRET = 24;

/** How far some values lie from those that were played, or NaN if they say nothing of them. */
function distance(values: ParameterValues, played: ParameterValues, keys: readonly string[]): number {
  const apart = (key: string): number =>
    typeof played[key] === 'number' ? Math.abs(Number(values[key]) - played[key]) : Number(values[key] !== played[key]);
  return keys.reduce((sum, key) => sum + apart(key), keys.length > 0 ? 0 : NaN);
}

/** Of each group of techniques, the one that is nearest to what was played, unless the patch itself is as near. */
function nearestTechniques(played: ParameterValues, player: Player): Technique[] {
  const own = valuesOf(player);
  const nearest = new Map<string, { technique: Technique; away: number }>();
  for (const technique of TECHNIQUES[player.patch.instrument]) {
    const { parameters, articulation, group } = technique;
    if (!parameters || articulation) continue;
    const keys = Object.keys(parameters).filter((key) => Object.hasOwn(played, key));
    const away = distance(parameters, played, keys);
    if (away < (nearest.get(group)?.away ?? distance(own, played, keys))) nearest.set(group, { technique, away });
  }
  return [...nearest.values()].map(({ technique }) => technique);
}

export function playedMarks(
  key: number,
  articulation: Articulation | undefined,
  player: Player,
): Pick<PieceNote, 'string' | 'marks'> {
  const { string, slurred, parameters = {} } = articulation ?? {};
  const slur = slurred ? TECHNIQUES[player.patch.instrument].find(({ group }) => group === 'slur') : undefined;
  const techniques = [...nearestTechniques(parameters, player), ...(slur ? [slur] : [])];
  const fret = key - ((string === undefined ? undefined : openKeysIn(valuesOf(player)).at(string)) ?? NaN);
  return {
    string: fret >= 0 && fret <= HIGHEST_FRET ? string : undefined,
    marks: Object.fromEntries(techniques.map(({ marks }) => [marks[0], []])),
  };
}
