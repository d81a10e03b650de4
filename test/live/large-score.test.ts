import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_TRACKS } from '../../engine/score/model/timeline';
import { startWorkstation, until, withHook } from '../support/command';
import { levelOf } from '../support/ears';
import { scratchFolder } from '../support/scratch';
import { soundOf } from '../support/signals';
import { connectTo } from '../support/window-client';

const PATCHES = ['modal-bass/pick', 'waveguide-bass/pick', 'violin/cello', 'drums/timpani', 'guitar/steel'];

test('the most tracks that a score can have play and export at once, in far fewer than 124 memories', async ({
  onTestFinished,
}) => {
  const folder = scratchFolder(onTestFinished);
  const tally = join(folder, 'memories');
  const { address } = await startWorkstation(
    folder,
    { ...withHook('few-memories.js'), MEMORY_TALLY: tally },
    onTestFinished,
  );
  const { latest, send, download } = await connectTo(address, onTestFinished);
  const tracks = Array.from({ length: MAX_TRACKS }, (_, track) => {
    // Controller 120 ends each note at once, so that a slow machine is soon through with them.
    return `track t${track} ${PATCHES[track % PATCHES.length]}\nt${track}: | A2:16 cc120=0 r r:8 r:4 r:2 |`;
  });
  send({ kind: 'score-edit', text: `tempo 240\n${tracks.join('\n')}`, revision: 'large' });
  await until(() => latest['score-check']?.revision === 'large');
  send({ kind: 'score-play' });
  send({ kind: 'score-export', format: 'wav' });
  const heard = new Set();
  await until(() => {
    latest.meters.strips.forEach((peak, strip) => peak > 0 && heard.add(strip));
    return heard.size === MAX_TRACKS;
  });
  expect(levelOf(soundOf((await download(1))[0].bytes))).toBeGreaterThan(-60);
  expect(latest.notices.filter((text) => /memory|failed/.test(text))).toEqual([]);
  expect(statSync(tally).size).toBeLessThan(124 / 3);
});
