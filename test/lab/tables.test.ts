import { expect, test } from 'vitest';
import { fit } from '../../engine/lab/fit';
import { admittanceOf, fitPassiveModes } from '../../engine/lab/responses/passive-modes';
import { isTable, readTable } from '../../engine/lab/responses/table';
import { patchOf } from '../support/play';

const FREQUENCIES = Array.from({ length: 600 }, (_, at) => 100 * 60 ** (at / 599));
/** Frequency, Q and the inverse of the mass. */
const MODES = [
  [270, 20, 0.6],
  [455, 30, 3],
  [545, 30, 6],
  [2500, 4, 90],
];

/** A mass on a spring with a dashpot has the admittance 1 / (r + i (ω m - k / ω)). */
function admittance(frequency) {
  return MODES.reduce(
    ([real, imaginary], [own, q, weight]) => {
      const [resistance, reactance] = [own / q, frequency - own ** 2 / frequency].map(
        (x) => (2 * Math.PI * x) / weight,
      );
      const square = resistance ** 2 + reactance ** 2;
      return [real + resistance / square, imaginary - reactance / square];
    },
    [0, 0],
  );
}

const bytesOf = (text) => new TextEncoder().encode(text);
const CLEAN = `hz,re,im\n${FREQUENCIES.map((each) => [each, ...admittance(each)].join()).join('\n')}\n`;
const decibels = (frequency) => 20 * Math.log10(Math.hypot(...admittance(frequency)));
const imported = (id, method, text) => {
  const start = patchOf(id);
  return fit({
    settings: { instrument: start.instrument, method },
    sources: [],
    starts: [start],
    table: readTable(bytesOf(text)),
  });
};

test.each([
  ['a mark of byte order and Windows line ends', bytesOf(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['semicolons and decimal commas', bytesOf(CLEAN.replaceAll(',', ';').replaceAll('.', ','))],
  ['tabs', bytesOf(CLEAN.replaceAll(',', '\t'))],
  ['quoted cells', bytesOf(CLEAN.replaceAll(/[^,\n]+/g, '"$&"'))],
  ['typographic minus signs', bytesOf(CLEAN.replaceAll('-', '\u2212'))],
  ['its columns in another order', bytesOf(CLEAN.replaceAll(/^(.*),(.*),(.*)$/gm, '$3,$1,$2'))],
  ['thousands set apart', bytesOf(CLEAN.replaceAll(/^(\d)(\d{3}\.\d+)/gm, '"$1,$2"'))],
  ['no heading', bytesOf(CLEAN.slice(9))],
  [
    'comments, spaces, and a level and a phase from the top down',
    bytesOf(
      `* Exported\n* Freq(Hz) SPL(dB) Phase(°)\n${FREQUENCIES.map((f) => `${f} ${decibels(f)} 0`)
        .reverse()
        .join('\n')}`,
    ),
  ],
])('a table with %s reads as a clean one', (_, bytes) => {
  expect(isTable(bytes)).toBe(true);
  const { frequencies, magnitudes } = readTable(bytes);
  expect(frequencies).toEqual(FREQUENCIES);
  expect(magnitudes).toEqual(FREQUENCIES.map((each) => expect.closeTo(Math.hypot(...admittance(each)), 9)));
});

test.each([
  [`${CLEAN}12000,oops,1`, /line 602 does not begin with two numbers/],
  [`${CLEAN}12000,1`, /line 602 lacks a number/],
  ['hz,re,im\n1,2,3\n2,3,4', /needs 16 frequencies, and this has 2/],
  ['Dear diary', /not a table/],
])('a bad table is refused with the reason: %#', (text, reason) => {
  expect(() => readTable(bytesOf(text))).toThrow(reason);
});

test('modes that are fitted to a magnitude are passive, and have the phase that a passive bridge must', () => {
  const modes = fitPassiveModes(readTable(bytesOf(CLEAN)), 8);
  const errors = FREQUENCIES.slice(30, -30).map((frequency) => {
    const [[real, imaginary], wanted] = [admittanceOf(modes, frequency), admittance(frequency)];
    expect(real).toBeGreaterThan(0);
    return Math.hypot(real - wanted[0], imaginary - wanted[1]) / Math.hypot(...wanted);
  });
  expect(Math.max(...errors)).toBeLessThan(0.15);
});

test("an admittance gives a violin its resonances, and a bass its bridge and a picture of each mode's motion", () => {
  const { airResonance, woodResonance } = imported('violin/arco', 'admittance', CLEAN).patch.parameters;
  expect([airResonance / 270, (1.08 * woodResonance) / 545]).toEqual([expect.closeTo(1, 1.5), expect.closeTo(1, 1.5)]);
  const { plots } = imported('waveguide-bass/finger', 'admittance', CLEAN);
  expect(plots.map(({ title }) => title)).toContainEqual(expect.stringMatching(/^How the bridge moves at 54\d Hz$/));
}, 60_000);

test("a raw sweep gives a pickup's resonance and peak", () => {
  // 3 H and 7 kΩ, across 940 pF and 200 kΩ.
  const rows = FREQUENCIES.map((low) => {
    const angular = 4 * Math.PI * low;
    const divisor = Math.hypot(1 + 7e3 / 200e3 - angular ** 2 * 3 * 940e-12, angular * (3 / 200e3 + 7e3 * 940e-12));
    return `${2 * low},${20 * Math.log10(angular / divisor)},0`;
  });
  const { parameters } = imported('electric-guitar/clean', 'sweep', `Hz,dB,deg\n${rows.join('\n')}`).patch;
  expect(parameters.pickupResonance / 2997).toBeCloseTo(1, 1.5);
  expect(parameters.pickupPeak / 3.54).toBeCloseTo(1, 1);
});

const sweepOf = (heading, rowOf) =>
  Buffer.from([heading, ...Array.from({ length: 20 }, (_, at) => rowOf(100 + 150 * at, at))].join('\n'));

test.for([
  ['en', (frequency) => `"${frequency}",-3.5`],
  ['de', (frequency) => `${frequency};-3,5`],
])('whole frequencies with their thousands set apart, as in %s, are not taken for fractions', ([locale, rowOf]) => {
  const { frequencies } = readTable(sweepOf('Hz;dB', (frequency) => rowOf(frequency.toLocaleString(locale))));
  expect(frequencies).toEqual(Array.from({ length: 20 }, (_, at) => 100 + 150 * at));
});

test.for(['NaN,0.1,0.2', ',0.1,0.2', '100,#N/A,0.2'])('a first row of %s is named, and not dropped', (first) => {
  const table = sweepOf('Hz,Real,Imag', (frequency, at) => (at === 0 ? first : `${frequency},0.1,0.2`));
  expect(() => readTable(table)).toThrow('line 2 does not begin with two numbers');
});

test('a real part alone is not taken for a level', () => {
  expect(() => readTable(sweepOf('Hz,Real', (frequency) => `${frequency},0.1`))).toThrow('only one of');
});
