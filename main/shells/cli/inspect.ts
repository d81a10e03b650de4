import type { Command } from 'commander';
import { castTrack } from '../../../engine/score/model/general-midi';
import type { Timeline } from '../../../engine/score/model/timeline';
import { readInput } from '../../files/input-files';
import { counted, print, printJson, printTable } from './terminal';

function inspectMusic({ seconds, tracks: parts }: Timeline, json: boolean): void {
  const tracks = parts.map((track, index) => ({
    number: index + 1,
    name: track.name,
    patch: track.written?.patch?.instrument ?? castTrack(track).patch,
    notes: track.notes,
  }));
  const notes = tracks.reduce((sum, track) => sum + track.notes, 0);
  if (json) {
    printJson({ kind: 'music', seconds, notes, tracks });
    return;
  }
  print(`Music: ${seconds.toFixed(1)} s, ${counted(notes, 'note')} in ${counted(tracks.length, 'track')}`);
  if (tracks.length === 0) return;
  printTable([
    ['Track', 'Name', 'Notes', 'Patch'],
    ...tracks.map((track) => [track.number, track.name, track.notes, track.patch]),
  ]);
}

async function inspect(path: string, { json = false }: { json?: boolean }): Promise<void> {
  const input = await readInput(path);
  if (input.kind === 'music') inspectMusic(input.timeline, json);
  else if (json) printJson(input);
  else
    print(
      `Audio: ${(input.frames / input.rate).toFixed(2)} s, ${counted(input.channels, 'channel')} at ${input.rate} Hz`,
    );
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('say what a music file or a WAV file holds')
    .argument('<file>', 'a score, or a MIDI, MusicXML, Guitar Pro or WAV file')
    .option('--json', 'print JSON')
    .action(inspect);
}
