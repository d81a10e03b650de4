// The bits of a FLAC stream, most significant first.

export class OutOfBits extends Error {}

const CRC_POLYNOMIAL = 0x8005;
const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0);
  return crc;
});

export class FlacBits {
  /** The byte that holds the next bit. */
  at = 0;
  private used = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get bytesLeft(): number {
    return this.bytes.length - this.at;
  }

  /** By arithmetic and not by shifts, since a field may have more than 32 bits. */
  unsigned(count: number): number {
    let value = 0;
    for (let wanted = count; wanted > 0;) {
      const taken = Math.min(wanted, 8 - this.used);
      value = value * (1 << taken) + (this.rest() >> (8 - taken));
      this.pass(taken);
      wanted -= taken;
    }
    return value;
  }

  signed(count: number): number {
    const value = this.unsigned(count);
    return count > 0 && value >= 2 ** (count - 1) ? value - 2 ** count : value;
  }

  /** Counts the zeros before the next one. */
  unary(): number {
    let zeros = 0;
    while (this.rest() === 0) {
      zeros += 8 - this.used;
      this.pass(8 - this.used);
    }
    const leading = Math.clz32(this.rest()) - 24;
    this.pass(leading + 1);
    return zeros + leading;
  }

  align(): void {
    if (this.used > 0) this.pass(8 - this.used);
  }

  /** Of the whole bytes that have been read since `from`. */
  checksumFrom(from: number): number {
    let crc = 0;
    for (let at = from; at < this.at; at++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ this.bytes[at]];
    return crc;
  }

  private rest(): number {
    if (this.at >= this.bytes.length) throw new OutOfBits();
    return (this.bytes[this.at] << this.used) & 0xff;
  }

  private pass(count: number): void {
    this.used += count;
    this.at += this.used >> 3;
    this.used &= 7;
  }
}
