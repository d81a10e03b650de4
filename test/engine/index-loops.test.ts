import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { withIndexLoops } from '../../scripts/index-loops';

test.each([
  'for (const x of [1, 2, 3]) seen.push(x);',
  'for (const x of Int8Array.of(4, 5)) for (const y of new Set([x, 6])) seen.push(y);',
  'for (const [key, { y }] of new Map([["a", { y: 1 }]])) { const x = key + y; seen.push(x); }',
  'outer: for (const x of [1, 2, 3]) { for (const y of "ab") { if (x === 2) continue outer; seen.push(x + y); } }',
  'if (seen.length > 0) for (const x of [1]) seen.push(x); else for (const x of [2]) if (x) seen.push(x);',
  'const queue = [1]; for (const x of queue) { seen.push(x); if (x < 3) queue.push(x + 1); }',
  'function* all() { for (let x = 1; ; x++) yield x; } for (const x of all()) { if (x > 2) break; seen.push(x); }',
  'const later = []; for (const x of [1, 2]) later.push(() => x); seen.push(later[0](), later[1]());',
])('a loop over indices does what this does: %s', (code) => {
  const run = (text) => runInNewContext(`const seen = []; ${text}; seen.join()`);
  expect(withIndexLoops(code)).not.toContain(' of ');
  expect([run(withIndexLoops(code)), run(code) === '']).toEqual([run(code), false]);
});
