// Makes a file of Guitar Pro 6 out of the XML that version 7 holds.
const SECTOR = 4096;

/** `links` may change the list of the score's sectors. */
export function gpxOf(gpif, links = (sectors) => sectors) {
  const count = Math.ceil(gpif.length / SECTOR);
  const disk = Buffer.alloc((2 + count) * SECTOR);
  disk.writeInt32LE(2, SECTOR);
  disk.write('score.gpif', SECTOR + 4);
  disk.writeInt32LE(gpif.length, SECTOR + 140);
  const sectors = links(Array.from({ length: count }, (_, at) => 2 + at));
  sectors.forEach((sector, at) => disk.writeInt32LE(sector, SECTOR + 148 + 4 * at));
  disk.set(gpif, 2 * SECTOR);
  return Buffer.concat([Buffer.from('BCFS'), disk]);
}

/** Compresses only what repeats the last 15 bytes, which is enough to have runs of both kinds. */
export function packed(plain) {
  let bits = '';
  for (let at = 0; at < plain.length;) {
    const repeats = at >= 15 && plain.subarray(at, at + 15).equals(plain.subarray(at - 15, at));
    bits += repeats ? '1' + '0100' + '1111' + '1111' : '0' + '10' + plain[at].toString(2).padStart(8, '0');
    at += repeats ? 15 : 1;
  }
  const header = Buffer.from('BCFZ....');
  header.writeInt32LE(plain.length, 4);
  return Buffer.concat([header, Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)))]);
}
