// Looks behind the body, at the force with which the strings pull on the bridge.
import { equalTempered, slice } from '../support/ears';
import { controller, playing } from '../support/play';

export function bridgeForce(patch, events, seconds, rate = 48000) {
  const { model, render, tickFrames: tick } = playing(patch, [controller(0, 1, 0), ...events], rate);
  const samples = new Float64Array(Math.ceil((seconds * rate) / tick) * tick);
  const unheard = new Float32Array(tick);
  for (let frame = 0; frame < samples.length; frame += tick) {
    render(unheard);
    samples.set(model().lanes.force.subarray(0, tick), frame);
  }
  return { rate, samples };
}

/**
 * The gaps, in periods of a key, between the moments at which the force collapses. A collapse is a fall of 40% of the
 * whole swing within a tenth of a period. A sawtooth has one in each period.
 */
export function gapsBetweenSlips(force, key, from) {
  const { samples, rate } = slice(force, from);
  const period = rate / equalTempered(key);
  const reach = Math.max(3, Math.round(period / 10));
  const swing =
    samples.reduce((most, sample) => Math.max(most, sample)) -
    samples.reduce((least, sample) => Math.min(least, sample));
  const slips = [];
  let falling = true;
  for (let frame = reach; frame < samples.length; frame++) {
    const fall = (samples[frame - reach] - samples[frame]) / swing;
    if (fall > 0.4 && !falling) slips.push(frame);
    falling = fall > (falling ? 0.1 : 0.4);
  }
  return slips.slice(1).map((frame, index) => (frame - slips[index]) / period);
}

export const isHelmholtz = (gaps) => gaps.length > 5 && gaps.every((gap) => Math.abs(gap - 1) < 0.12);
