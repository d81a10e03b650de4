// npm run bench:plugin: what one instance costs, in the tests' CLAP host. Linux only.
import { readdirSync, readFileSync } from 'node:fs';
import { newEndings } from '../support/endings.ts';
import { scratchFolder } from '../support/scratch.ts';
import { buildClapHost, enginesIn, framed, installIn, RATE, startDaw, stateFor } from './daw.js';

const PATCHES = [
  'modal-bass/finger',
  'waveguide-bass/finger',
  'guitar/steel',
  'electric-guitar/crunch',
  'violin/arco',
  'drums/kit',
];
const STARTS = 5;
const SECONDS = 6;
const PLAYING = { sizes: [128], paced: true };

const { onEnd, end } = newEndings();
const folder = scratchFolder(onEnd);

/** Of all its threads, from the scheduler's own count. */
function cpuSecondsOf(id) {
  const nanoseconds = (task) => parseInt(readFileSync(`/proc/${id}/task/${task}/schedstat`, 'utf8'));
  return readdirSync(`/proc/${id}/task`).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e9;
}

/** What no other process could share, which leaves out the pages of Node's own binary. */
function ownMegabytesOf(id) {
  return /^Anonymous: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))[1] / 1024;
}

async function shareOfCore(daw, engines = enginesIn(folder)) {
  const used = () => [daw.child.pid, ...engines].reduce((sum, id) => sum + cpuSecondsOf(id), 0);
  const before = used();
  await daw.play(SECONDS * RATE, PLAYING);
  return (100 * (used() - before)) / SECONDS;
}

async function measure(patch) {
  const daw = startDaw(folder, onEnd);
  const starts = [];
  let instance;
  while (starts.length < STARTS) {
    await instance?.deactivate();
    await instance?.destroy();
    instance = await daw.create();
    await instance.load(framed(JSON.stringify(stateFor(patch))));
    const began = performance.now();
    await instance.activate(RATE, 128);
    starts.push((performance.now() - began) / 1000);
  }
  const keys = patch.startsWith('drums')
    ? [36, 42, 38, 42]
    : patch.startsWith('violin')
      ? [60, 64, 67, 72]
      : [40, 45, 47, 52];
  const notes = Array.from({ length: 4 * SECONDS }, (_, note) => [
    [(note * RATE) / 4, 0x90, keys[note % 4], 100],
    [(note * RATE) / 4 + RATE / 5, 0x80, keys[note % 4], 0],
  ]).flat();
  await instance.send(...notes);
  if (!(await daw.play(SECONDS * RATE, PLAYING)).at(-1).some(Boolean))
    throw new Error(`${patch} is silent. ${daw.errors}`);
  await instance.send(...notes);
  const playing = await shareOfCore(daw);
  await instance.send([0, 0xb0, 120, 0]);
  await daw.play(10 * RATE);
  const silent = await shareOfCore(daw);
  const [engine] = enginesIn(folder);
  const megabytes = ownMegabytesOf(engine);
  // With a state that it refuses, the plugin exchanges no blocks. What is left is the host's own work.
  await instance.load(framed('none'));
  const idle = await shareOfCore(daw, []);
  const start = starts.toSorted((one, other) => one - other)[STARTS >> 1];
  console.log(
    `${patch.padEnd(24)} starts in ${start.toFixed(2)} s, ${megabytes.toFixed(0)} MB, ` +
      `${(silent - idle).toFixed(1)}% of a core silent, ${(playing - idle).toFixed(1)}% playing`,
  );
  await instance.deactivate();
  await instance.destroy();
}

try {
  buildClapHost();
  installIn(folder);
  for (const patch of process.argv.length > 2 ? process.argv.slice(2) : PATCHES) await measure(patch);
} finally {
  await end();
}
