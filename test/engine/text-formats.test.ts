import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parseJson } from '../../engine/formats/text/json';
import { parseXml } from '../../engine/formats/text/xml';
import { zipEntries } from '../../main/files/zip';

test.each([
  ['{\n"a": 1\n"b": 2}', 'line 2: a comma is missing before "b"'],
  ['{\n"a": 1,\n}', 'line 2: take out the comma before "}"'],
  ['{\r\n"a": 0,5}', 'line 2: a number has a decimal comma'],
  ['{\n\n“a”: 1}', 'line 3: JSON needs straight double quotation marks'],
  ['{\n// tone\n}', 'line 2: JSON has no comments'],
  ['```json\n{}\n```', 'line 1: take out the lines of backticks'],
  ['{"a": on}', 'line 1: "on" needs double quotation marks'],
  ['{"a": "b\n}', 'line 1: a quotation is never closed'],
  ['{"a": [1,\n2\n', 'line 2: the file ends before its brackets are closed'],
  ['{"a" 1}', 'line 1: a colon is missing'],
  ['{"a": .5}', 'line 1: ".5" is not a number'],
])('the JSON %j is refused at %s', (text, cause) => {
  expect(() => parseJson(text)).toThrow(`it is not valid JSON at ${cause}`);
});

test('XML is read as people save it, and its own entities are never expanded', () => {
  const text = '\n<?xml version="1.0"?><!DOCTYPE a [<!ENTITY x "y">]><m:a><b>R & B&x;&#233;<![CDATA[&]]></b></m:a>';
  expect(parseXml(text)).toMatchObject({ name: 'a', children: [{ text: 'R & B&x;é&' }] });
});

test.each([
  ['<a>\n<b></a>', 'line 2: a tag is closed where it is not open'],
  ['<a>\n<b>', 'line 2: the file is cut short'],
  ['', 'line 1: the file is cut short'],
])('the XML %j is refused at %s', (text, cause) => {
  expect(() => parseXml(text)).toThrow(cause);
});

test('an archive gives its files, up to a limit that its own figures cannot pass', () => {
  const archive = zipSync({ small: Buffer.from('la'), large: new Uint8Array(3 << 20) });
  const entries = zipEntries(archive, 1 << 20);
  expect(Buffer.from(entries.get('small')()).toString()).toBe('la');
  expect(entries.get('large')).toThrow('it unpacks to more than 1 MB.');
  expect(() => zipEntries(archive.subarray(0, 60), 1 << 20)).toThrow('damaged or cut short');
});
