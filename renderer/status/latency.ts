import type { OutputStatus } from '../../main/audio/messages';

const BEYOND: Record<OutputStatus['latencySource'], string> = {
  loopback: 'and what a loopback cable has measured beyond them',
  driver: 'and what the driver says that it adds. Its converters add a little more',
  blocks: 'alone, since the driver does not say what it adds',
};

export function latencyBasis({ latencySource }: OutputStatus): string {
  return latencySource === 'loopback' ? 'measured' : 'estimated';
}

export function explainLatency({ inputChannels, blocksInFlight, bufferFrames, latencySource }: OutputStatus): string {
  const way = inputChannels > 0 ? 'From input to output' : 'To the output';
  return `${way}: ${blocksInFlight} buffers of ${bufferFrames} frames, ${BEYOND[latencySource]}.`;
}
