// Standard MIDI Files, byte by byte from the specification. An event is [ticks since the last, ...bytes].

function variableLength(value) {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

export function chunk(tag, body) {
  const header = Buffer.alloc(8);
  header.write(tag);
  header.writeUInt32BE(body.length, 4);
  return Buffer.concat([header, Buffer.from(body)]);
}

export const track = (events) =>
  chunk(
    'MTrk',
    [...events, [0, 0xff, 0x2f, 0]].flatMap(([ticks, ...bytes]) => [...variableLength(ticks), ...bytes]),
  );
export const header = (format, tracks, division = 480) =>
  chunk('MThd', [0, format, tracks >> 8, tracks & 0xff, division >> 8, division & 0xff]);

/** At the default tempo, 960 ticks are one second. */
export const midiFile = (tracks, { format = 1, division } = {}) =>
  Buffer.concat([header(format, tracks.length, division), ...tracks.map(track)]);

export const named = (name) => [0, 0xff, 0x03, Buffer.from(name).length, ...Buffer.from(name)];
export const tempo = (ticks, microseconds) => [
  ticks,
  0xff,
  0x51,
  3,
  microseconds >> 16,
  (microseconds >> 8) & 0xff,
  microseconds & 0xff,
];
export const program = (number, channel = 0) => [0, 0xc0 | channel, number];
export const held = (key, ticks, channel = 0) => [
  [0, 0x90 | channel, key, 90],
  [ticks, 0x80 | channel, key, 64],
];
