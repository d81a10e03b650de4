// Spoils good input at random. Each must then be refused in words, or be read and used. FUZZ_RUNS and PROPERTY_SEED widen it.
import { expect } from 'vitest';
import { InputError } from '../../engine/errors';
import { renderBlocks } from '../../engine/host/offline/render';
import { noise } from '../support/signals';

export const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
export const TIME = { timeout: 120000 + 1000 * RUNS };
const NUMBERS = [
  '0',
  '-1',
  '1',
  '0.5',
  '127',
  '128',
  '65536',
  '1e9',
  '1e308',
  '1e-300',
  '99999999999999999999',
  '-0',
  '',
];
const WORDS = ['null', '[]', '{}', '""', 'true', '"__proto__"', 'constructor', '|', '(', '<', '&#0;', '\ud800', '\0'];
const BYTES = [0, 1, 0x7f, 0x80, 0xff];

const SIGNS = [...'/:+-.,#b()[]{}|!*@=%"\\ \t\n\r09eE', '−', '♭', '\u00a0', '\ufeff', '😀'];

export function dice() {
  const random = noise(1, Number(process.env.PROPERTY_SEED ?? 1));
  const below = (count) => Math.floor(((1 + random()) / 2) * count);
  return { below, oneOf: (items) => items[below(items.length)] };
}

export function spoil(bytes, { below, oneOf }) {
  if (!bytes.includes(0) && below(5) > 0) {
    const parts = bytes.toString().split(/(-?\d+(?:\.\d+)?|"[^"\n]*"|\s+)/);
    const numbers = parts.flatMap((part, index) => (/^-?\d/.test(part) ? [index] : []));
    for (let edits = 1 + below(2); edits > 0; edits--) {
      if (below(2)) parts[oneOf(numbers)] = oneOf(NUMBERS);
      else parts[below(parts.length)] = oneOf([oneOf(WORDS), oneOf(parts), '']);
    }
    return Buffer.from(parts.join(''));
  }
  const copy = Buffer.from(bytes);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    // Headers are at the start, and an archive's at the end.
    const at = oneOf([below(100), below(copy.length), copy.length - below(100)]) % copy.length;
    copy.fill(
      oneOf([...BYTES, below(256)]),
      Math.max(0, at),
      Math.min(copy.length, Math.max(0, at) + oneOf([1, 1, 4])),
    );
  }
  return below(6) ? copy : copy.subarray(0, below(copy.length));
}

/** As a slip of the hand would: a sign put in, left out, or typed in place of another. */
export function mistype(bytes, { below, oneOf }) {
  const signs = [...bytes.toString()];
  for (let edits = 1 + below(3); edits > 0; edits--)
    signs.splice(below(signs.length + 1), below(2), oneOf([oneOf(SIGNS), oneOf(signs), '']));
  return Buffer.from(signs.join(''));
}

/** Changes one value of a JSON text, which stays JSON and so gets past the first check. */
export function swapValue(bytes, { below, oneOf }) {
  const placesIn = (owner) =>
    Object(owner) === owner ? Object.keys(owner).flatMap((key) => [[owner, key], ...placesIn(owner[key])]) : [];
  const data = JSON.parse(bytes);
  const places = placesIn(data);
  const [[owner, key], [otherOwner, otherKey]] = [oneOf(places), oneOf(places)];
  const scaled = typeof owner[key] === 'number' ? owner[key] * oneOf([-1, 0, 1e-6, 0.1, 10, 1e6]) : undefined;
  const others = [null, [], {}, '', 'constructor', Number(oneOf(NUMBERS)), structuredClone(otherOwner[otherKey])];
  owner[key] = below(2) ? scaled : oneOf(others);
  return Buffer.from(JSON.stringify(data));
}

/** A fault is any failure but a refusal in words. Each kind is listed once. */
export async function expectNoFaults(good, read, { ways = [spoil], runs = RUNS } = {}) {
  const faults = new Map();
  const random = dice();
  for (let run = 0; run < runs; run++) {
    const bytes = ways[run % ways.length](Buffer.from(good), random);
    try {
      await read(bytes);
    } catch (error) {
      if (error instanceof InputError && !/undefined|NaN|\[object/.test(error.message)) continue;
      const fault = String(error.stack).split('\n').slice(0, 3).join(' ');
      if (!faults.has(fault))
        faults.set(fault, `run ${run}, ${JSON.stringify(bytes.toString().slice(0, 60))}: ${fault}`);
    }
  }
  expect(faults.size, [...faults.values()].join('\n')).toBe(0);
}

export function playStart(arrangement) {
  const warnings = [];
  const options = { rate: 8000, quality: 'live', blockFrames: 800, dry: true, warn: (text) => warnings.push(text) };
  expect(arrangement.seconds).toBeLessThanOrEqual(6 * 3600);
  expect(arrangement.tracks.every(({ events }) => events.every(({ time }) => time >= 0 && time < Infinity))).toBe(true);
  const strips = arrangement.strips.slice(0, 4);
  const blocks = renderBlocks({ ...arrangement, strips }, options);
  for (let block = 0; block < 10; block++) blocks.next();
  expect(warnings.filter((text) => text.includes('unstable'))).toEqual([]);
}
