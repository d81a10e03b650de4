import { expect, test } from 'vitest';
import { slugOf } from '../../engine/formats/text/slug';
import { BASS_PARAMETERS } from '../../engine/instruments/bass/parameters';
import { readPatch } from '../../engine/instruments/patch-check';
import { parseValue } from '../../engine/patches/parameters';
import { formatPatch } from '../../engine/patches/patch';

const written = {
  format: 1,
  name: 'Café “noir”',
  instrument: 'modal-bass',
  parameters: { action: 1.5, tuning: 'B0 E1 A1 D2 G2' },
};
const text = JSON.stringify(written, null, 2);
const read = (fields) => readPatch(Buffer.from(JSON.stringify({ ...written, ...fields })));

test('a patch comes back from its file as it was, with the parameters that it left out filled in', () => {
  const patch = read({ decayTables: [{ key: 28, t60: [9, 4.5] }] });
  expect(patch.parameters).toMatchObject({ ...written.parameters, scaleLength: 864 });
  expect(readPatch(Buffer.from(formatPatch(patch)))).toEqual(patch);
});

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ['no-break spaces from a web page', Buffer.from(text.replaceAll('  ', '\u00a0\u00a0'))],
])('a file with %s reads like a clean one', (_name, bytes) => {
  expect(readPatch(bytes)).toEqual(read({}));
});

test.each([
  [/newer Soundpost/, { format: 2 }],
  [/no instrument "kazoo"/, { instrument: 'kazoo' }],
  [/data is not used by this instrument/, { data: {} }],
  [/name must not be empty/, { name: ' ' }],
  [/no field "paramters"/, { paramters: {} }],
  [/action must be a number from 0.8 to 6 mm, not 60/, { parameters: { action: 60 } }],
  [/no parameter "Action". Did you mean action\b/, { parameters: { Action: 2 } }],
  [/no parameter "constructor"/, { parameters: { constructor: 2 } }],
  [/stroke must be one of finger, pick/, { parameters: { stroke: 'bow' } }],
  [/tuning must be 4 to 6 notes/, { parameters: { tuning: 'E1 A1 H2 G2' } }],
  [/decayTables\[0\].t60\[1\] must be a number/, { decayTables: [{ key: 28, t60: [1, 0] }] }],
])('a refusal says %s', (cause, fields) => {
  expect(() => read(fields)).toThrow(cause);
});

test.each([
  [/file is empty/, ''],
  [/not valid JSON/, text.slice(0, -5)],
  [/not a patch/, '[1, 2]'],
  [/nested more than 32/, '['.repeat(100000)],
  [/Save it as UTF-8/, Buffer.from(text.replace(/[“”]/g, ''), 'latin1')],
])('a refusal says %s', (cause, content) => {
  expect(() => readPatch(Buffer.from(content))).toThrow(cause);
});

test('a choice may be written in any case', () => {
  expect(read({ parameters: { stroke: ' Slap' } }).parameters.stroke).toBe('slap');
});

test('a typed value may carry its unit, but not a decimal comma', () => {
  expect(parseValue(BASS_PARAMETERS, 'action', ' 1.8 mm')).toBe(1.8);
  expect(parseValue(BASS_PARAMETERS, 'level', '−6')).toBe(-6);
  expect(() => parseValue(BASS_PARAMETERS, 'action', '1,8')).toThrow(/decimal point/);
  for (const typed of ['', '0x2', 'NaN', '2 cm'])
    expect(() => parseValue(BASS_PARAMETERS, 'action', typed)).toThrow(/must be a number/);
});

test('a name becomes a harmless part of a file name, in any script', () => {
  expect(slugOf('../../etc/passwd', 'x')).toBe('etc-passwd');
  expect(slugOf('Бас №2: Café', 'x')).toBe('бас-2-café');
  expect(slugOf('<*?>', 'patch')).toBe('patch');
});
