// Finds the header and tracks of a Standard MIDI File, and has midi-file read the events in them.
import { type MidiEvent, type MidiHeader, parseMidi } from 'midi-file';
import { InputError, messageOf } from '../../errors';
import { tagOf } from '../../formats/audio/bytes';

export const MAX_MIDI_BYTES = 16 * 1024 * 1024;

const CHUNK_HEADER_BYTES = 8;
const HEADER_BODY_BYTES = 6;
/** A RIFF MIDI file (.rmi) holds an ordinary one after this many bytes. */
const RIFF_PREFIX_BYTES = 20;
const ONE_TRACK_HEADER = Uint8Array.from('MThd\0\0\0\x06\0\0\0\x01\0\x01', (character) => character.charCodeAt(0));

function midiStart(bytes: Uint8Array): number | undefined {
  const start = tagOf(bytes, 0) === 'RIFF' && tagOf(bytes, 8) === 'RMID' ? RIFF_PREFIX_BYTES : 0;
  return tagOf(bytes, start) === 'MThd' ? start : undefined;
}

export function isMidiFile(bytes: Uint8Array): boolean {
  return midiStart(bytes) !== undefined;
}

function readTrack(chunk: Uint8Array, number: number): MidiEvent[] {
  const file = new Uint8Array(ONE_TRACK_HEADER.length + chunk.length);
  file.set(ONE_TRACK_HEADER);
  file.set(chunk, ONE_TRACK_HEADER.length);
  try {
    const [events] = parseMidi(file).tracks;
    const end = events.findIndex(({ type }) => type === 'endOfTrack');
    return end < 0 ? events : events.slice(0, end + 1);
  } catch (error) {
    throw new InputError(`track ${number} of this MIDI file is damaged (${messageOf(error)}).`);
  }
}

/** Chunks of unknown kinds are skipped, as the standard asks, and so is padding after the last track. */
export function readMidiChunks(bytes: Uint8Array): { header: MidiHeader; tracks: MidiEvent[][] } {
  const start = midiStart(bytes);
  if (start === undefined) throw new InputError('this is not a MIDI file.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const endOfChunk = (offset: number): number =>
    offset + CHUNK_HEADER_BYTES > bytes.length ? Infinity : offset + CHUNK_HEADER_BYTES + view.getUint32(offset + 4);
  const headerEnd = endOfChunk(start);
  if (headerEnd > bytes.length || headerEnd < start + CHUNK_HEADER_BYTES + HEADER_BODY_BYTES) {
    throw new InputError('this MIDI file is cut short in its header.');
  }
  const { header } = parseMidi(bytes.subarray(start, headerEnd));
  const tracks: MidiEvent[][] = [];
  for (let offset = headerEnd; ; offset = endOfChunk(offset)) {
    const isTrack = tagOf(bytes, offset) === 'MTrk';
    if (endOfChunk(offset) > bytes.length) {
      if (!isTrack && tracks.length >= header.numTracks) return { header, tracks };
      throw new InputError(`this MIDI file is cut short in track ${tracks.length + 1}.`);
    }
    if (isTrack) tracks.push(readTrack(bytes.subarray(offset, endOfChunk(offset)), tracks.length + 1));
  }
}
