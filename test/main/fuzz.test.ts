// Spoils good files at random. Each must then be refused in words, or be read and played. FUZZ_RUNS and PROPERTY_SEED
// widen it, and FUZZ_FOLDER adds the files of a folder.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../engine/errors';
import { soloArrangement } from '../../engine/host/offline/arrangement';
import { renderBlocks } from '../../engine/host/offline/render';
import { formatSet } from '../../engine/host/sets/set';
import { pitchesOf, readSet } from '../../engine/host/sets/set-file';
import { readTable } from '../../engine/lab/responses/table';
import { formatPatch } from '../../engine/patches/patch';
import { arrange } from '../../engine/score/perform/arrange';
import { readRecording } from '../../main/files/audio-files';
import { decodeAnyAudio } from '../../main/files/compressed-audio';
import { readAsScore } from '../../main/files/convert';
import { readMusic, readPatchFile } from '../../main/files/input-files';
import { notationOfText } from '../../main/files/notation-export';
import { equalScale, setWith } from '../host/rack';
import { ROOT } from '../support/command';
import { held, midiFile, named, program, tempo } from '../support/midi-files';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { knock, noise, sampled, wavOf } from '../support/signals';
import { need, onPath } from '../support/tools';

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
const LARGEST_SEED_FILE = 60000;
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

const MUSIC_XML = `<score-partwise><part-list><score-part id="a"><part-name>Bass</part-name></score-part></part-list>
<part id="a"><measure number="1"><attributes><divisions>2</divisions><time><beats>2</beats><beat-type>4</beat-type></time>
<transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose></attributes><sound tempo="90" dynamics="80"/>
<note><pitch><step>A</step><alter>1</alter><octave>2</octave></pitch><duration>2</duration><tie type="start"/><notations>
<technical><string>3</string><fret>1</fret><bend><bend-alter>2</bend-alter></bend></technical></notations></note>
<backup><duration>2</duration></backup><note><rest/><duration>4</duration></note>
<barline><ending number="1" type="start"/><repeat direction="backward" times="2"/></barline></measure></part></score-partwise>`;

const TABLATURE = 'track lead electric-guitar/clean\nlead: | [E2 B2]:4!pm A3!b=2 D4:2!vib |\n';

/** An archive of one file, stored as it is. */
function zipOf(name, text) {
  const [path, body] = [name, text].map((part) => Buffer.from(part));
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const entry = Buffer.concat([Buffer.alloc(10), words(crc32(body), body.length, body.length, path.length)]);
  const local = Buffer.concat([words(0x04034b50), entry, path, body]);
  const listed = Buffer.concat([words(0x02014b50), Buffer.alloc(2), entry, Buffer.alloc(14), path]);
  return Buffer.concat([local, listed, words(0x06054b50, 0, 0x10001, listed.length, local.length), Buffer.alloc(2)]);
}

function spoil(bytes, random) {
  const below = (count) => Math.floor(((1 + random()) / 2) * count);
  const oneOf = (items) => items[below(items.length)];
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

function playStart(arrangement) {
  const warnings = [];
  const options = { rate: 8000, quality: 'live', blockFrames: 800, dry: true, warn: (text) => warnings.push(text) };
  expect(arrangement.seconds).toBeLessThanOrEqual(6 * 3600);
  expect(arrangement.tracks.every(({ events }) => events.every(({ time }) => time >= 0 && time < Infinity))).toBe(true);
  const strips = arrangement.strips.slice(0, 4);
  const blocks = renderBlocks({ ...arrangement, strips }, options);
  for (let block = 0; block < 10; block++) blocks.next();
  expect(warnings.filter((text) => text.includes('unstable'))).toEqual([]);
}

async function music(path) {
  const timeline = await readMusic(path);
  playStart(arrange(timeline, timeline.tracks, { changes: [], seed: 1, dry: true, findPatch: patchOf }).arrangement);
  await readAsScore(path);
}

function patch(path) {
  playStart(soloArrangement(readPatchFile(path), [{ time: 0, event: 0x642890 }], 0, 1));
}

async function audio(path) {
  const { rate, channels } = await readRecording(path);
  expect([rate > 0, new Set(channels.map(({ length }) => length)).size]).toEqual([true, 1]);
}

async function compressed(path) {
  const { rate, channels } = await decodeAnyAudio(readFileSync(path));
  expect([rate > 0, channels[0].length > 0]).toEqual([true, true]);
}

function table(path) {
  const { frequencies, magnitudes } = readTable(readFileSync(path));
  expect([...frequencies, ...magnitudes].filter((each) => !(each >= 0 && each < Infinity))).toEqual([]);
}

const tuning = (part) => (path) => {
  const pitches = pitchesOf({ [part]: { name: path, text: readFileSync(path, 'utf8') } });
  expect(pitches.filter((pitch) => Math.abs(pitch) === Infinity)).toEqual([]);
};

const READERS = {
  ...Object.fromEntries(
    ['.score', '.mid', '.musicxml', '.mxl', '.gp', '.gp3', '.gp4', '.gp5', '.gpx'].map((kind) => [kind, music]),
  ),
  ...Object.fromEntries(['.wav', '.aiff', '.flac'].map((kind) => [kind, audio])),
  ...Object.fromEntries(['.mp3', '.m4a', '.ogg'].map((kind) => [kind, compressed])),
  '.csv': table,
  '.patch': patch,
  '.set': (path) => readSet(readFileSync(path)),
  '.scl': tuning('scale'),
  '.kbm': tuning('keymap'),
};

const WAV = wavOf(8000, sampled(knock(0, 300, 0.5), 0.05, 8000));
const bySox =
  (...format) =>
  (skip) => {
    need(skip, onPath('sox'), 'sudo apt install sox');
    const path = join(scratchFolder(onTestFinished), `sound.${format.at(-1)}`);
    execFileSync('sox', ['-t', 'wav', '-', ...format.slice(0, -1), path], { input: WAV });
    return readFileSync(path);
  };
const folder = process.env.FUZZ_FOLDER;
const others = (folder ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : []).filter(
  (path) => extname(path) in READERS && statSync(path).size < LARGEST_SEED_FILE,
);

test.for([
  ['band.score', () => readFileSync(join(ROOT, 'presets/scores/night-bus.score'))],
  ['song.mid', () => midiFile([[tempo(0, 400000), named('Low'), program(33), ...held(40, 240), ...held(38, 240, 9)]])],
  ['part.musicxml', () => MUSIC_XML],
  ['part.mxl', () => zipOf('part.xml', MUSIC_XML)],
  ['part.gp', async () => (await notationOfText('part.score', TABLATURE, 'gp')).bytes],
  ['guitar.score', () => readFileSync(join(ROOT, 'test/stored/ea09464/scores/guitar.score'))],
  ...['mp3', 'm4a', 'ogg'].map((kind) => [
    `a3.${kind}`,
    () => readFileSync(join(ROOT, `test/lab/compressed/a3.${kind}`)),
  ]),
  ['bridge.csv', () => `Hz,re,im\n${Array.from({ length: 60 }, (_, at) => [100 + 50 * at, 0.01, -0.02]).join('\n')}`],
  ['float.wav', () => WAV],
  ['adpcm.wav', bySox('-e', 'ima-adpcm', 'wav')],
  ['sound.aiff', bySox('-b', '16', 'aiff')],
  ['sound.flac', bySox('-b', '16', 'flac')],
  ...[
    'modal-bass/slap',
    'waveguide-bass/pick',
    'guitar/steel',
    'electric-guitar/clean',
    'violin/cello',
    'drums/kit',
  ].map((id) => [`${id}.patch`, () => formatPatch(patchOf(id))]),
  [
    'duo.set',
    () =>
      formatSet(
        setWith(['modal-bass/slap'], {
          scale: equalScale(5),
          learned: [{ controller: 3, scope: 'master', key: 'level' }],
        }),
      ),
  ],
  ['five.scl', () => '! five\nFive\n5\n9/8\n386.3\n3/2\n884.4\n2\n'],
  ['five.kbm', () => '5\n0\n127\n60\n60\n261.6\n12\n0\n2\nx\n7\n9\n'],
  ...others.map((path) => [path, () => readFileSync(path)]),
])('%s, spoilt', { timeout: 120000 + 1000 * RUNS }, async ([name, make], { skip }) => {
  const good = Buffer.from(await make(skip));
  const path = join(scratchFolder(onTestFinished), `spoilt${extname(name)}`);
  const read = async (bytes) => {
    writeFileSync(path, bytes);
    await READERS[extname(name)](path);
  };
  if (!others.includes(name)) await read(good);
  const random = noise(1, Number(process.env.PROPERTY_SEED ?? 1));
  const faults = new Set();
  for (let run = 0; run < RUNS; run++) {
    await read(spoil(good, random)).catch((error) => {
      const inWords = error instanceof InputError && !/undefined|NaN|\[object/.test(error.message);
      if (!inWords) faults.add(String(error.stack).split('\n').slice(0, 3).join(' '));
    });
  }
  expect([...faults]).toEqual([]);
});
