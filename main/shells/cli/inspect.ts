import type { Command } from 'commander';
import { within } from '../../../engine/errors';
import { castTrack } from '../../../engine/score/model/general-midi';
import type { Timeline } from '../../../engine/score/model/timeline';
import { omissionsOf } from '../../../engine/score/perform/arrange';
import { chooseMovement, movementsOf } from '../../../engine/score/perform/movements';
import { inSentences, summaryOf } from '../../../engine/score/perform/summary';
import { readInput, surroundingsOf } from '../../files/input-files';
import { movementOption } from './options';
import { counted, print, printJson, printTable } from './terminal';

function inspectMusic(timeline: Timeline, path: string, json: boolean): void {
  const { seconds, tracks: parts } = timeline;
  const omissions = omissionsOf(timeline, surroundingsOf(path).findPatch);
  const movements = movementsOf(timeline);
  const tracks = parts.map((track, index) => ({
    number: index + 1,
    name: track.name,
    patch: track.written?.patch?.instrument ?? castTrack(track).patch,
    notes: track.notes,
  }));
  const notes = tracks.reduce((sum, track) => sum + track.notes, 0);
  if (json) {
    printJson({ kind: 'music', seconds, notes, tracks, movements, omissions: inSentences(omissions, parts) });
    return;
  }
  print(`Music: ${seconds.toFixed(1)} s, ${counted(notes, 'note')} in ${counted(tracks.length, 'track')}`);
  if (tracks.length > 0) {
    printTable([
      ['Track', 'Name', 'Notes', 'Patch'],
      ...tracks.map((track) => [track.number, track.name, track.notes, track.patch]),
    ]);
  }
  if (movements.length > 1) {
    printTable([
      ['Movement', 'Title', 'Seconds'],
      ...movements.map((movement) => [movement.number, movement.title, movement.seconds.toFixed(1)]),
    ]);
  }
  summaryOf(omissions, parts).forEach(print);
}

async function inspect(path: string, { json = false, movement }: { json?: boolean; movement?: string }): Promise<void> {
  const input = await readInput(path);
  if (input.kind === 'music')
    inspectMusic(
      within(path, () => chooseMovement(input.timeline, movement)),
      path,
      json,
    );
  else if (json) printJson(input);
  else
    print(
      `Audio: ${(input.frames / input.rate).toFixed(2)} s, ${counted(input.channels, 'channel')} at ${input.rate} Hz`,
    );
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('say what a music file or an audio file holds')
    .argument('<file>', 'a score, or a MIDI, MusicXML, Guitar Pro or WAV file')
    .addOption(movementOption())
    .option('--json', 'print JSON')
    .action(inspect);
}
