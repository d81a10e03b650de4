// Whole commands as a user runs them, by the clock, each in a library of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatSet } from '../../engine/host/sets/set';
import { Status } from '../../engine/midi/messages';
import { LAUNCHER } from '../places';
import { fullBand } from './band';
import { inScratchHome } from './scratch-home';
import { type Figure, percentile } from './timing';
import { WindowClient } from './window-client';

const RUNS = 3;
const AUDIBLE = 0.001;
const NOTE = 45;
const LISTENED_READINGS = 100;

function seconds(name: string, times: readonly number[]): Figure {
  return { name, value: percentile(times, 0.5) / 1000, unit: 's' };
}

function renderTime(home: string, patch: string): number {
  const score = join(home, 'note.score');
  writeFileSync(score, 'tempo 240\nviolin: | A3 r r r |\n');
  const start = performance.now();
  execFileSync(process.execPath, [LAUNCHER, 'render', score, '--patch', patch, '-o', join(home, 'note.wav')], {
    env: { ...process.env, SOUNDPOST_HOME: home },
    stdio: 'ignore',
  });
  return performance.now() - start;
}

async function withWorkstation<Result>(
  home: string,
  work: (line: WindowClient, pid: number) => Promise<Result>,
): Promise<Result> {
  const child = spawn(process.execPath, [LAUNCHER, '--browser', '--no-open'], {
    env: { ...process.env, SOUNDPOST_HOME: home },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  try {
    const line = await WindowClient.to(child.stdout);
    return await work(line, child.pid ?? 0);
  } finally {
    child.kill();
    await ended;
  }
}

async function sound(line: WindowClient): Promise<void> {
  line.send({ kind: 'midi', bytes: [Status.noteOn, NOTE, 100] });
  await line.until((update) => update.kind === 'meters' && update.reading.left > AUDIBLE);
}

async function startTime(home: string): Promise<number> {
  const start = performance.now();
  return withWorkstation(home, async (line) => {
    await sound(line);
    return performance.now() - start;
  });
}

function residentMegabytes(pid: number): number {
  const [program, ...args] =
    process.platform === 'win32'
      ? ['powershell', '-Command', `(Get-Process -Id ${pid}).WorkingSet64 -shr 10`]
      : ['ps', '-o', 'rss=', '-p', String(pid)];
  return Number(execFileSync(program, args, { encoding: 'utf8' })) / 1024;
}

async function fullRackMemory(line: WindowClient, pid: number): Promise<number> {
  const band = fullBand();
  line.send({ kind: 'library-import', fileName: 'band.json', base64: Buffer.from(formatSet(band)).toString('base64') });
  await line.until((update) => update.kind === 'workbench' && update.state.set.name === band.name);
  for (let reading = 0; reading < LISTENED_READINGS; reading++) {
    line.send({ kind: 'rack-select', strip: line.strips[reading % band.strips.length] });
    line.send({ kind: 'midi', bytes: [Status.noteOn, NOTE, 100] });
    await line.until(({ kind }) => kind === 'meters');
  }
  return residentMegabytes(pid);
}

export async function commandFigures(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const { patchId } of fullBand().strips) {
    const times: number[] = [];
    for (let run = 0; run < RUNS; run++) times.push(await inScratchHome((home) => renderTime(home, String(patchId))));
    figures.push(seconds(`a first one-note render of ${String(patchId)}`, times));
  }
  const starts: number[] = [];
  for (let run = 0; run < RUNS; run++) starts.push(await inScratchHome(startTime));
  const memory = await inScratchHome((home) => withWorkstation(home, fullRackMemory));
  return [
    ...figures,
    seconds('from a first start to the first sound', starts),
    { name: 'memory with a full rack', value: memory, unit: 'MB' },
  ];
}
