// Looks behind the body, at the force with which the strings pull on the bridge.
import { equalTempered, slice } from '../support/ears';
import { controller, playing } from '../support/play';

export function bridgeForce(patch, events, seconds, rate = 48000) {
  const { model, render, tickFrames: tick } = playing(patch, [controller(0, 1, 0), ...events], rate);
  const samples = new Float64Array(Math.ceil((seconds * rate) / tick) * tick);
  const unheard = new Float32Array(tick);
  for (let frame = 0; frame < samples.length; frame += tick) {
    render(unheard);
    if (model().sounding) samples.set(model().solo.body.force.subarray(0, tick), frame);
  }
  return { rate, samples };
}

function swingOf(samples) {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const sample of samples) {
    lowest = Math.min(lowest, sample);
    highest = Math.max(highest, sample);
  }
  return highest - lowest;
}

/**
 * The times, in periods of a key, at which the force collapses. A collapse is a fall within an eighth of a period, by
 * 40% of the swing of the periods around it. A sawtooth has one in each period.
 */
function slipsOf({ samples, rate }, key) {
  const period = rate / equalTempered(key);
  const reach = Math.max(3, Math.round(period / 8));
  const slips = [];
  let falling = true;
  let swing = 0;
  for (let frame = reach; frame < samples.length; frame++) {
    if (frame % reach === 0)
      swing = swingOf(samples.subarray(Math.max(0, frame - Math.ceil(period)), frame + Math.ceil(period)));
    const fall = (samples[frame - reach] - samples[frame]) / swing;
    if (fall > 0.4 && !falling) slips.push(frame / period);
    falling = fall > (falling ? 0.1 : 0.4);
  }
  return slips;
}

export function gapsBetweenSlips(force, key, from) {
  const slips = slipsOf(slice(force, from), key);
  return slips.slice(1).map((slip, index) => slip - slips[index]);
}

const isPeriod = (gap) => Math.abs(gap - 1) < 0.12;

export const isHelmholtz = (gaps) => gaps.length > 5 && gaps.every(isPeriod);

/** The time of the slip from which all the rest are a period apart, to the end of the force. */
export function settlingTime(force, key) {
  const slips = slipsOf(force, key);
  const periods = (force.samples.length / force.rate) * equalTempered(key);
  const first = slips.findLastIndex((slip, index) => index === 0 || !isPeriod(slip - slips[index - 1]));
  return slips.length - first > 5 && periods - slips.at(-1) < 1.5 ? slips[first] / equalTempered(key) : Infinity;
}
