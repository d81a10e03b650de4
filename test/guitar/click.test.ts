import { expect, test } from 'vitest';
import { difference, levelOf, peakOf, slice } from '../support/ears';
import { hold, patchOf } from '../support/play';

function clickOf(changes) {
  const [plain, clicking] = [0, 100].map((pluckNoise) =>
    hold(patchOf('guitar/steel', { ...changes, pluckNoise, drawTime: 5, drawPeriods: 8 }), 52, 0.4),
  );
  return difference(clicking, plain);
}

test('the click comes as the string slips off, rings on in the body, and is quieter from flesh than from a pick', () => {
  const click = clickOf({ stroke: 'pick' });
  expect(peakOf(slice(click, 0, 0.004))).toBe(0);
  expect(levelOf(slice(click, 0.2))).toBeLessThan(levelOf(slice(click, 0, 0.05)) - 25);
  expect(levelOf(clickOf({ stroke: 'flesh' }))).toBeLessThan(levelOf(click) - 6);
});
