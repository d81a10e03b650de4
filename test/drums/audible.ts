// The setting in which each parameter of the drums is heard.
import { keyDown } from '../support/play';
import { knock, sampled, together } from '../support/signals';

const KEYS = {
  kick: 36,
  snare: 38,
  tom: 41,
  conga: 64,
  bongo: 61,
  timbale: 66,
  percussion: 67,
  hiHat: 46,
  crash: 49,
  ride: 51,
  cowbell: 56,
  rim: 37,
};
const RATE = 48000;
const SECONDS = 0.08;

/** These shape a part of a head that has to be there first. */
const NEEDS = {
  LowerPitch: { Coupling: 20 },
  RingTime: { Ring: 40 },
  WireTime: { Wires: 100 },
  WireKind: { Wires: 100 },
  Strainer: { Wires: 100, WireKind: 'wires' },
  WireTone: { Wires: 100 },
  SweepTime: { Sweep: 12 },
};

/** A narrow band leaves the tolerance something to decide, and a high threshold lets the gate shut within the time. */
const GATE_NEEDS = {
  Tolerance: { To: 30, Tolerance: 0 },
  Release: { Threshold: -24 },
};

const prefixed = (prefix, values = {}) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [prefix + key, value]));
const recordingOf = (...signals) => ({ rate: RATE, channels: signals.map((signal) => sampled(signal, SECONDS, RATE)) });

/** One gate hears a low knock and a high one. A rival's sensor hears them louder. */
function gateSetting(gate, control) {
  const knocks = (height) => together(knock(0.005, 200, height), knock(0.03, 3000, height));
  const rival = gate === 'gate1' ? 'gate2' : 'gate1';
  const own = {
    Pad: 'snare',
    Input: 1,
    NotchDepth: 20,
    ...(/^Place./.test(control) && { Place: 'sensed' }),
    ...GATE_NEEDS[control],
  };
  const values = {
    Input: 2,
    Threshold: 0,
    Crosstalk: 0,
    Pad: 'kick',
    Pressure: 3,
    PlaceOffset: 80,
    PlaceSlope: 100,
    ...Object.fromEntries(
      ['Low', 'High', 'Late', 'Peak', 'Trough'].flatMap((feature) => [
        [`Place${feature}`, 30],
        [`Place${feature}Spread`, 0.1],
      ]),
    ),
  };
  return {
    changes: { ...prefixed(gate, own), ...prefixed(rival, { Pad: 'cowbell', Input: 2 }) },
    events: [],
    value: values[control],
    recording: recordingOf(knocks(0.2), knocks(0.4), () => 0.5),
  };
}

function settingFor(key) {
  const [, gate, gateControl] = /^(gate\d)(.*)/.exec(key) ?? [];
  if (gate) return gateSetting(gate, gateControl);
  if (key === 'sympathy') return { events: [keyDown(0, 50, 127)], value: 400 };
  const family = Object.keys(KEYS).find((name) => key.startsWith(name));
  if (family)
    return { changes: prefixed(family, NEEDS[key.slice(family.length)]), events: [keyDown(0, KEYS[family], 110)] };
  // The kit's own controls, on a tom that a hand presses through a sensor.
  return {
    changes: { lfoPitch: 1, pressureInput: 1 },
    runsFreely: key === 'lfoRate',
    events: [keyDown(0, KEYS.tom, 70)],
    recording: recordingOf(() => 0.5),
  };
}

export const settingOf = (key) => ({ patch: 'drums/kit', seconds: SECONDS, ...settingFor(key) });
