import { expect, test } from 'vitest';
import { levelOf } from '../support/ears';
import { hold, patchOf } from '../support/play';

// The frets cap a string's swing, so a patch that reaches them too early stops getting louder.
test.each(['finger', 'pick', 'slap', 'fretless'])(
  'the %s patch gets louder with velocity all over the neck',
  (name) => {
    for (let key = 28; key <= 67; key += 3) {
      const levels = [40, 80, 105, 127].map((velocity) =>
        levelOf(hold(patchOf(`waveguide-bass/${name}`, { variation: 0 }), key, 0.25, velocity)),
      );
      expect(levels, `key ${key}`).toEqual(levels.toSorted((first, second) => first - second));
    }
  },
);
