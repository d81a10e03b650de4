// Every format of file that is read. FUZZ_FOLDER adds the files of a folder.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { soloArrangement } from '../../engine/host/offline/arrangement';
import { formatSet } from '../../engine/host/sets/set';
import { pitchesOf, readSet } from '../../engine/host/sets/set-file';
import { isTable, readTable } from '../../engine/lab/responses/table';
import { formatPatch } from '../../engine/patches/patch';
import { arrangeMessages } from '../../engine/score/on-set';
import { arrange } from '../../engine/score/perform/arrange';
import { readRecording, readResponse } from '../../main/files/audio-files';
import { decodeAnyAudio } from '../../main/files/compressed-audio';
import { readAsScore } from '../../main/files/convert';
import { readMusic, readPatchFile } from '../../main/files/input-files';
import { notationOfText } from '../../main/files/notation-export';
import { equalScale, setWith } from '../host/rack';
import { ROOT } from '../support/command';
import { gpxOf, packed } from '../support/gpx';
import { held, midiFile, named, program, tempo } from '../support/midi-files';
import { patchOf } from '../support/play';
import { scratchFolder } from '../support/scratch';
import { knock, sampled, wavOf } from '../support/signals';
import { need, onPath } from '../support/tools';
import { expectNoFaults, mistype, playStart, spoil, swapValue, TIME } from './spoil';

const LARGEST_SEED_FILE = 60000;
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

async function music(path) {
  const timeline = await readMusic(path);
  playStart(arrange(timeline, timeline.tracks, { changes: [], seed: 1, dry: true, findPatch: patchOf }).arrangement);
  await readAsScore(path);
}

function patch(path) {
  playStart(soloArrangement(readPatchFile(path), [{ time: 0, event: 0x642890 }], 0, 1));
}

function set(path) {
  playStart(arrangeMessages(readSet(readFileSync(path)), [{ time: 0, event: 0x642890 }], 0, 1).arrangement);
}

/** An archive's sums stop nearly all damage, so what it holds is also spoilt before it is packed. */
function gpif(path) {
  writeFileSync(path, zipOf('Content/score.gpif', readFileSync(path)));
  return music(path);
}

async function audio(path) {
  const { rate, channels } = await readRecording(path);
  expect([rate > 0, new Set(channels.map(({ length }) => length)).size]).toEqual([true, 1]);
  expect(
    readResponse(path)
      .channels.flat()
      .filter((sample) => !Number.isFinite(sample)),
  ).toEqual([]);
}

async function compressed(path) {
  const { rate, channels } = await decodeAnyAudio(readFileSync(path));
  expect([rate > 0, channels[0].length > 0]).toEqual([true, true]);
}

function table(path) {
  isTable(readFileSync(path));
  const { frequencies, magnitudes } = readTable(readFileSync(path));
  expect([...frequencies, ...magnitudes].filter((each) => !(each >= 0 && each < Infinity))).toEqual([]);
}

const tuning = (part) => (path) => {
  const pitches = pitchesOf({ [part]: { name: path, text: readFileSync(path, 'utf8') } });
  expect(pitches.filter((pitch) => Math.abs(pitch) === Infinity)).toEqual([]);
};

const READERS = {
  ...Object.fromEntries(
    ['.score', '.mid', '.rmi', '.musicxml', '.mxl', '.gp', '.gp3', '.gp4', '.gp5', '.gpx'].map((kind) => [kind, music]),
  ),
  ...Object.fromEntries(['.wav', '.aiff', '.aifc', '.flac'].map((kind) => [kind, audio])),
  ...Object.fromEntries(['.mp3', '.m4a', '.ogg'].map((kind) => [kind, compressed])),
  '.csv': table,
  '.patch': patch,
  '.set': set,
  '.gpif': gpif,
  '.scl': tuning('scale'),
  '.kbm': tuning('keymap'),
};

const WAYS = { '.patch': [spoil, swapValue], '.set': [spoil, swapValue], '.score': [spoil, mistype] };

const stored = (path) => () => readFileSync(join(ROOT, path));
const MIDI = midiFile([[tempo(0, 400000), named('Low'), program(33), ...held(40, 240), ...held(38, 240, 9)]]);
const guitarPro = async () => (await notationOfText('part.score', TABLATURE, 'gp')).bytes;
const scoreXml = async () => unzipSync(await guitarPro())['Content/score.gpif'];
const BRIDGE = {
  bridge: {
    modes: [150, 420].map((frequency) => ({
      frequency,
      q: 30,
      vertical: [0.2, 0.1, -0.1, 0.3],
      horizontal: [0.1, 0, 0, 0.1],
    })),
  },
};
const RESPONSE = { response: { rate: 48000, channels: [[1, -0.5, 0.25, 0.1]] } };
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
  ['band.score', stored('presets/scores/night-bus.score')],
  ['guitar.score', stored('test/stored/ea09464/scores/guitar.score')],
  ['song.mid', () => MIDI],
  ['song.rmi', () => Buffer.concat([Buffer.from('RIFF\0\0\0\0RMIDdata\0\0\0\0'), MIDI])],
  ['played.mid', stored('test/stored/ea09464/scores/take.mid')],
  ['part.musicxml', () => MUSIC_XML],
  ['written.musicxml', async () => (await notationOfText('part.score', TABLATURE, 'musicxml')).bytes],
  ['part.mxl', () => zipOf('part.xml', MUSIC_XML)],
  ['part.gp', guitarPro],
  ['part.gpif', scoreXml],
  ['plain.gpx', async () => gpxOf(await scoreXml())],
  ['packed.gpx', async () => packed(gpxOf(await scoreXml()))],
  ...['mp3', 'm4a', 'ogg'].map((kind) => [`a3.${kind}`, stored(`test/lab/compressed/a3.${kind}`)]),
  ['sweep.csv', () => `Level (dB);Hz\n${Array.from({ length: 60 }, (_, at) => `-3,5;${100 + 50 * at}`).join('\r\n')}`],
  ['bridge.csv', () => `Hz,re,im\n${Array.from({ length: 60 }, (_, at) => [100 + 50 * at, 0.01, -0.02]).join('\n')}`],
  ['float.wav', () => WAV],
  ['adpcm.wav', bySox('-e', 'ima-adpcm', 'wav')],
  ['extensible.wav', bySox('-b', '24', '-c', '3', 'wav')],
  ['mu-law.wav', bySox('-e', 'u-law', 'wav')],
  ['float.aifc', bySox('-e', 'float', 'aifc')],
  ['sound.aiff', bySox('-b', '16', 'aiff')],
  ['sound.flac', bySox('-b', '16', 'flac')],
  ...[
    'modal-bass/slap',
    'waveguide-bass/pick',
    'guitar/steel',
    'electric-guitar/clean',
    'violin/cello',
    'drums/kit',
    'drums/darbuka',
  ].map((id) => [`${id}.patch`, () => formatPatch(patchOf(id))]),
  ['measured-violin.patch', stored('test/stored/ea09464/patches/violin.json')],
  ['measured-bridge.patch', () => formatPatch({ ...patchOf('waveguide-bass/pick'), data: BRIDGE })],
  ['measured-guitar.patch', () => formatPatch({ ...patchOf('guitar/steel'), data: RESPONSE })],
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
])('%s, spoilt', TIME, async ([name, make], { skip }) => {
  const good = Buffer.from(await make(skip));
  const path = join(scratchFolder(onTestFinished), `spoilt${extname(name)}`);
  const read = async (bytes) => {
    writeFileSync(path, bytes);
    await READERS[extname(name)](path);
  };
  if (!others.includes(name)) await read(good);
  await expectNoFaults(good, read, { ways: WAYS[extname(name)] });
});
