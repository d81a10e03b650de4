// What Guitar Pro's repeats, directions and rasgueados mean.
import { model } from '@coderline/alphatab';
import type { ImportedNote } from './imported-part';
import type { RoadSigns } from './road-signs';

const MOST_ENDINGS = 8;
/** By the fingers that strike. The index finger and the thumb can come back up, and the thumb may begin upwards. */
const STROKES: readonly (readonly [RegExp, string])[] = [
  [/^Ii/, 'DU'],
  [/^Mii/, 'DDU'],
  [/^Mi/, 'DD'],
  [/^Ppp/, 'DDU'],
  [/^(Eamii|Peami)/, 'DDDDU'],
  [/^P/, 'UDD'],
  [/^Ami[ip]/, 'DDDU'],
  [/^Ami/, 'DDD'],
  [/^Eami/, 'DDDD'],
];

/** The strokes share the chord's length. Where the last is the accent, it takes as long as the others together. */
export function rasgueadoOf(pattern: model.Rasgueado, chord: readonly ImportedNote[]): ImportedNote[] {
  const name = model.Rasgueado[pattern];
  const ways = Array.from(STROKES.find(([fingers]) => fingers.test(name))?.[1] ?? 'D');
  const last = ways.length - 1;
  const step = /Anapaest|^Ppp|^Ami[ip]/.test(name) ? 0.5 / last : 1 / ways.length;
  return ways.flatMap((way, index) =>
    chord.map((note) => ({
      ...note,
      beat: note.beat + index * step * note.length,
      length: (index === last ? 1 - last * step : step) * note.length,
      marks: { ...note.marks, nail: [], [way === 'D' ? 'down' : 'up']: [] },
      continues: note.continues && index === 0,
    })),
  );
}

export function roadSignsOf({ isRepeatStart, repeatCount, alternateEndings, directions }: model.MasterBar): RoadSigns {
  const passes = Array.from({ length: MOST_ENDINGS }, (_, bit) => bit + 1).filter(
    (pass) => alternateEndings & (1 << (pass - 1)),
  );
  const signs: RoadSigns = {
    opens: isRepeatStart,
    times: repeatCount > 0 ? repeatCount : undefined,
    passes: passes.length > 0 ? passes : undefined,
  };
  for (const direction of directions ?? []) {
    const name = model.Direction[direction];
    const [segno, coda] = [/(Segno)+/.exec(name)?.[0], /(Double)?Coda/.exec(name)?.[0]];
    if (/^Jump(DaCapo|Dal)/.test(name))
      signs.jump = { segno, until: name.endsWith('Fine') ? 'fine' : coda ? 'coda' : undefined };
    else if (name.startsWith('Jump')) signs.toCoda = coda;
    else if (segno) signs.segno = segno;
    else if (coda) signs.coda = coda;
    else signs.fine = true;
  }
  return signs;
}
