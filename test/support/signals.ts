// Made-up sensor signals, and WAV files of them.

/** A function of time as samples. */
export const sampled = (signal, seconds, rate = 48000) =>
  Float32Array.from({ length: Math.round(seconds * rate) }, (_, frame) => signal(frame / rate));

/** A damped ring, as a piezo gives when what it is fixed to is struck. */
export const knock =
  (at, frequency, height, decay = 3 / frequency) =>
  (time) =>
    time < at ? 0 : height * Math.exp((at - time) / decay) * Math.sin(2 * Math.PI * frequency * (time - at));

export function noise(height, seed = 1) {
  return () => height * ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 31 - 1);
}

export const together =
  (...signals) =>
  (time) =>
    signals.reduce((sum, signal) => sum + signal(time), 0);

/** Floating point. */
export function wavOf(rate, ...channels) {
  const samples = Float32Array.from(
    { length: channels.length * channels[0].length },
    (_, at) => channels[at % channels.length][Math.floor(at / channels.length)],
  );
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  header.writeUInt32LE(36 + samples.byteLength, 4);
  header.writeUInt32LE(16, 16);
  [3, channels.length].forEach((value, index) => header.writeUInt16LE(value, 20 + 2 * index));
  [rate, 4 * rate * channels.length].forEach((value, index) => header.writeUInt32LE(value, 24 + 4 * index));
  [4 * channels.length, 32].forEach((value, index) => header.writeUInt16LE(value, 32 + 2 * index));
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

/** The left channel of a stereo file of 24-bit or floating-point samples, as Soundpost writes them. */
export function soundOf(file) {
  const bytes = file.readUInt16LE(34) / 8;
  const start = file.indexOf('data') + 8;
  const read = (at) => (bytes === 4 ? file.readFloatLE(at) : file.readIntLE(at, 3) / 2 ** 23);
  const length = file.readUInt32LE(start - 4) / (2 * bytes);
  return {
    rate: file.readUInt32LE(24),
    samples: Float64Array.from({ length }, (_, frame) => read(start + 2 * bytes * frame)),
  };
}
