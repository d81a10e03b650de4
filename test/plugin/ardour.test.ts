// The VST3 and the LV2 in a real DAW, and the CLAP in a real DAW's scanner.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { machine } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { storedForm } from '../../engine/host/sets/set';
import { DAW_CONTROLS } from '../../main/shells/plugin/controls';
import { environmentIn, ROOT, startProgram, until } from '../support/command';
import { scratchFolder } from '../support/scratch';
import { connectTo } from '../support/window-client';
import { addressesOpenedIn, enginesIn, installIn, RATE, userIn } from './daw.js';
import { asController, AUTOMATION, differenceOf, FRAMES, LEARNED, midiFileOf, NOTES, render, samplesOf } from './song';
import { setTimeout as pause } from 'node:timers/promises';

/** A host that spins at real-time priority can freeze a build machine. Only root can, and need, drop the capability. */
const UNPRIVILEGED = [
  '--rtprio=0',
  ...(process.getuid() === 0 ? ['setpriv', '--bounding-set', '-sys_nice', '--inh-caps', '-sys_nice'] : []),
];

const BLOCK_FRAMES = 1024;
/** Ardour reads automation once a block, so the step is on a block's edge. */
const STEP_FRAME = 50 * BLOCK_FRAMES;
const PATIENCE_MS = 45000;
const MOST_TRIES = 6;
const BEAT = { frames: RATE / 2, ticks: 1920, rate: RATE };
/** Ardour counts time in 282,240,000ths of a second. */
const CLOCKS_IN_A_FRAME = 5880;

/** Ardour's scripts cannot make a region, so it is written into the project, with the range that is to be bounced. */
function addNotes(project) {
  writeFileSync(join(project, 'interchange/song/midifiles/notes.mid'), midiFileOf(NOTES, BEAT));
  const steps = ['midi-pitch-bender-0', 'midicc-0-11'].map(
    (name) => `<InterpolationStyle parameter="${name}" style="Discrete"/>`,
  );
  const source = `<Source id="9001" name="notes.mid" type="midi" flags="Writable" origin="">${steps.join('')}</Source>`;
  const length = `b${(FRAMES / BEAT.frames) * BEAT.ticks}@b0`;
  const region = `<Region id="9002" name="notes" type="midi" start="b0" length="${length}" source-0="9001" master-source-0="9001"/>`;
  const range = `<Location id="9003" name="session" start="a0" end="a${FRAMES * CLOCKS_IN_A_FRAME}" flags="IsSessionRange" locked="0"/>`;
  const file = join(project, 'song.ardour');
  const text = readFileSync(file, 'utf8')
    // Ports that are connected to the dummy sound card have a latency of 256 or 272 frames, and the exporter may mix the two up.
    .replace(/<Connection other="system:.*\/>/g, '')
    .replace(/<Sources\/>|<Sources>[^]*<\/Sources>/, `<Sources>${source}</Sources>`)
    .replace(/(<Playlist .*)\/>/, `$1>${region}</Playlist>`)
    .replace(/<Locations\/>|<Locations>[^]*<\/Locations>/, `<Locations>${range}</Locations>`);
  writeFileSync(file, text);
}

function newUser() {
  const folder = scratchFolder(onTestFinished);
  installIn(folder);
  const options = { cwd: folder, env: environmentIn(folder, userIn(folder)), encoding: 'utf8' };
  const runHost = (command, more = {}) => {
    const { status, stdout, stderr } = spawnSync('prlimit', [...UNPRIVILEGED, ...command], {
      ...options,
      timeout: 60000,
      ...more,
    });
    expect(status, stdout + stderr).toBe(0);
    return stdout + stderr;
  };
  return { folder, options, runHost };
}

/**
 * Ardour 7.3's exporter sometimes aborts, even on a project with no plugin. It may also deadlock before its first block,
 * holding the process lock while it waits for its own disk thread. So a run that does not finish is tried again, but
 * never one whose sound is wrong. Resolves with what was printed.
 */
async function bounce(project, options) {
  const exporter = ['stdbuf', '-o0', 'ardour7-export', '-b', 'float', '-o', 'bounce.wav', project, 'song'];
  for (let tries = 1; ; tries++) {
    const { output, ended, stop } = startProgram('prlimit', [...UNPRIVILEGED, ...exporter], options, onTestFinished);
    await Promise.race([ended, pause(PATIENCE_MS, undefined, { ref: false })]);
    await stop('SIGKILL');
    const log = output.stdout + output.stderr;
    if (log.includes('Done.')) return log;
    if (tries === MOST_TRIES) throw new Error(`Ardour never finished its bounce. ${log}`);
    console.warn(`Ardour did not finish its bounce, which is tried again. ${log}`);
  }
}

function scanVst3(folder, runHost) {
  const scanner = ['env', 'LD_LIBRARY_PATH=/usr/lib/ardour7', '/usr/lib/ardour7/ardour-vst3-scanner'];
  return runHost([...scanner, '-f', join(folder, '.vst3/Soundpost.vst3')]);
}

test.each([
  ['VST3', 0],
  ['LV2', 0],
  ['VST3', 1],
  ['LV2', 1],
])('Ardour reopens an edited %s, with Buffered at %i, and bounces what a render gives', async (format, buffered) => {
  const { folder, options, runHost } = newUser();
  scanVst3(folder, runHost);

  const project = join(folder, 'song');
  const { before, after } = AUTOMATION;
  const script = [
    join(ROOT, 'test/plugin/make-project.lua'),
    project,
    format,
    'Modal bass: Tone',
    STEP_FRAME,
    before,
    after,
    buffered,
  ];
  const ardour = startProgram(
    'prlimit',
    [...UNPRIVILEGED, 'ardour7-lua', ...script.map(String)],
    options,
    onTestFinished,
  );
  const address = await until(
    () => addressesOpenedIn(folder)[0],
    () => JSON.stringify(ardour.output),
  );
  const editor = await connectTo(address, onTestFinished);
  editor.send({ kind: 'rack-load-patch', id: 'modal-bass/pick' });
  await until(() => editor.strip().patchId === 'modal-bass/pick');
  editor.turn('action', 1.75);
  editor.turn('room', 20, 'strip');
  await until(() => editor.strip().settings.room === 20);
  const set = storedForm(editor.latest.workbench.set);
  ardour.child.stdin.end('\n');
  await ardour.ended;
  expect(ardour.output.stdout, ardour.output.stderr).toContain('saved');
  // Ardour adds the latency. It must not list the hidden MIDI controllers of a VST3, which it would restore as zeros.
  expect(ardour.output.stdout).toContain(`controls ${DAW_CONTROLS.length + 1}\n`);
  if (format === 'VST3') expect(ardour.output.stdout).toContain('action 1.75');
  await until(() => enginesIn(folder).length === 0);

  addNotes(project);
  // Ardour moves notes earlier by a plugin's latency, but not its automation.
  const heardAt = STEP_FRAME + buffered * BLOCK_FRAMES;
  const rendered = render(folder, { ...set, strips: [{ ...set.strips[0], learned: LEARNED }] }, [
    ...NOTES,
    ...asController(heardAt),
  ]);
  // Another computer's library.
  rmSync(join(folder, '.home'), { recursive: true });
  expect(await bounce(project, options)).not.toContain('assertion failure');
  const bounced = samplesOf(join(folder, 'bounce.wav'));
  expect(bounced.length).toBe(2 * FRAMES);
  // There is no offset: Ardour makes up for the latency that Buffered reports, and without that there is none.
  expect(differenceOf(bounced, rendered)).toBeLessThan(-90);
  await until(() => enginesIn(folder).length === 0);
});

test('the scanners of Qtractor, Ardour and lilv find an instrument, and start no engine', () => {
  const { folder, runHost } = newUser();
  const binaries = ['.clap', '.lv2/Soundpost.lv2', `.vst3/Soundpost.vst3/Contents/${machine()}-linux`];
  for (const binary of binaries) writeFileSync(join(folder, binary, 'Soundpost.engine'), '/usr/bin/touch\nstarted\n');
  const scanner = `/usr/lib/${machine()}-linux-gnu/qtractor/qtractor_plugin_scan`;
  const found = runHost([scanner], { input: `CLAP:${folder}/.clap/Soundpost.clap\n` });
  // Its fields are the name, the audio ins and outs, and the MIDI ins and outs.
  expect(found).toMatch(/^CLAP\|Soundpost\|\d:2\|1:0\|/m);
  expect(scanVst3(folder, runHost)).toMatch(/Found Plugin: Soundpost/);
  expect(runHost(['lv2info', 'urn:soundpost:instrument'])).toMatch(/Has latency: +yes[^]*Modal bass: Tone/);
  expect(readdirSync(folder)).not.toContain('started');
});
