// The basses' parameter tabs.
import { keyFrequency, keyName } from '../../engine/dsp/pitch';
import { buildLosses, buildNeck, buildString } from '../../engine/instruments/bass/build';
import { Electronics } from '../../engine/instruments/bass/electronics';
import { type BassValues, isFretless } from '../../engine/instruments/bass/parameters';
import { VELOCITY_POWER } from '../../engine/instruments/bass/player/strokes';
import { FRET_COUNT } from '../../engine/parts/fretboard';
import { lossFactorOf, type StiffString, wavenumberAt } from '../../engine/parts/stiff-string';
import { MILLIMETRE, PERCENT } from '../../engine/units';
import { CIRCUIT_RATE, circuitResponse, pickupComb, toneCurve } from '../figures/electronics';
import type { Figure, Surroundings } from '../figures/figure';
import { grouper, type Grouping } from '../figures/groups';
import { dynamics, vibrato } from '../figures/playing';
import {
  type DecayCurve,
  decays,
  drawnAside,
  gauges,
  neckProfile,
  outerKeys,
  pluckedPartials,
  stretch,
  strokeAngle,
} from '../figures/strings';

/** With those that each bass declares for itself. */
type Values = BassValues &
  Record<
    | 'pickWidth'
    | 'thumbWidth'
    | 'stoppedBy'
    | 'fingerboard'
    | 'neckCoil'
    | 'bridgeCoil'
    | 'piezo'
    | 'coupling'
    | 'neckResonance',
    unknown
  >;

const group = grouper<Values>();

function openString(values: BassValues, openKey = outerKeys(values.tuning)[0]): StiffString {
  return buildString(values, { openKey, fret: 0 });
}

function decayOf(values: BassValues, key: number, name = keyName(key), sustain = 1): DecayCurve {
  const [losses, string] = [buildLosses(values), openString(values, key)];
  const rateAt = (frequency: number): number => {
    const partial = (wavenumberAt(string, frequency) * string.length) / Math.PI;
    return (losses.drag + Math.PI * frequency * lossFactorOf(string, losses, partial)) / sustain;
  };
  return { name, lowest: keyFrequency(key), rateAt };
}

function ringTimes(values: BassValues, { measured }: Surroundings): Figure {
  return decays(
    outerKeys(values.tuning).map((key) => decayOf(values, key)),
    measured,
  );
}

function planes(values: BassValues, { measured }: Surroundings): Figure {
  const [key] = outerKeys(values.tuning);
  return decays(
    [decayOf(values, key, 'Towards the body'), decayOf(values, key, 'Along it', values.sidewaysSustain * PERCENT)],
    measured,
  );
}

function neck(values: BassValues): Figure {
  const setup = buildNeck(values, { openKey: outerKeys(values.tuning)[0] });
  return neckProfile(isFretless(values) ? { ...setup, fretHeight: 0 } : setup, FRET_COUNT);
}

function comb(values: BassValues): Figure {
  const coils = (['neck', 'bridge'] as const).map((name) => ({
    position: values[`${name}PickupPosition`] * MILLIMETRE,
    width: values[`${name}PickupWidth`] * MILLIMETRE,
    gain: name === 'bridge' ? values.blend * PERCENT : 1 - values.blend * PERCENT,
  }));
  return { ...pickupComb(values.scaleLength * MILLIMETRE, coils), note: 'of each partial, as single coils' };
}

function circuit(values: BassValues): Figure {
  const electronics = new Electronics(CIRCUIT_RATE, CIRCUIT_RATE, values);
  const output = new Float32Array(1);
  electronics.tune();
  electronics.circuit.knobs.gain = 1;
  electronics.circuit.tune();
  electronics.circuit.arrive();
  return circuitResponse((emf) => {
    electronics.neckEmf[0] = electronics.bridgeEmf[0] = emf;
    electronics.process(output, 1);
    return output[0];
  });
}

const strength = (values: BassValues): Figure => dynamics(values.dynamicRange, VELOCITY_POWER, values.ghostVelocity);
const plucked = (values: BassValues): Figure => pluckedPartials(values.pluckPosition / values.scaleLength);
const stiffness = (values: BassValues): Figure => stretch(values.tuning, (key) => openString(values, key), 100);

export const BASS_GROUPS: Grouping = {
  Playing: [
    group('Dynamics', ['dynamicRange', 'ghostVelocity', 'variation', 'level'], strength),
    group('Technique', ['stroke', 'articulation', 'palmMute', 'handNoise']),
  ],
  'Finger and pick': [
    group(
      'Place',
      ['pluckPosition', 'pluckForce', 'pluckSpeed'],
      (values) => drawnAside(openString(values), values.pluckPosition, values.pluckForce, 10),
      plucked,
    ),
    group('Angle', ['pluckAngle', 'hardAngle', 'pluckDepth'], ({ pluckAngle, hardAngle }) =>
      strokeAngle(pluckAngle, Math.min(90, pluckAngle + hardAngle)),
    ),
    group('Tip', ['fingerRadius', 'fingerStiffness', 'pickRadius', 'pickStiffness', 'pickWidth']),
  ],
  'Slap and pop': [
    group('Pop', ['popPosition', 'popForce', 'poppedStrings'], (values) =>
      drawnAside(openString(values), values.popPosition, values.popForce, 20),
    ),
    group('Thumb', ['slapPosition', 'slapSpeed', 'thumbMass', 'thumbHardness', 'thumbWidth']),
  ],
  'Fretting hand': [
    group('Vibrato', ['vibratoDepth', 'vibratoRate'], vibrato),
    group('Slurs', ['legato', 'slur', 'slideTime', 'tapSpeed']),
    group('Stopping', ['stoppedBy', 'releaseTime']),
  ],
  Strings: [
    group('Sustain', ['sustain', 'windingLoss', 'bendingLoss', 'winding'], ringTimes),
    group(
      'Gauge',
      ['tuning', 'scaleLength', 'tension'],
      (values) => gauges(values.tuning, (key) => openString(values, key)),
      stiffness,
    ),
    group('Stiffness', ['stiffness', 'pitchGlide'], stiffness, ringTimes),
    group('Two planes', ['sidewaysSustain', 'sidewaysDetune', 'swirl'], planes),
  ],
  Neck: [
    group('Set-up', ['action', 'trebleAction', 'relief', 'nutHeight'], neck),
    group('Frets', ['fingerboard', 'fretHeight', 'fretLoss'], neck),
    group('Wood', ['thump', 'knock', 'coupling', 'neckResonance']),
  ],
  Pickups: [
    group('Places', ['blend', 'neckPickupPosition', 'bridgePickupPosition', 'pickupDistance'], comb, circuit),
    group('Widths', ['neckPickupWidth', 'bridgePickupWidth', 'neckCoil', 'bridgeCoil'], comb),
    group('Circuit', ['tone', 'coilResonance', 'coilPeak', 'piezo'], circuit),
    group('Wiring', ['wiring', 'neckInductance', 'bridgeInductance'], circuit),
  ],
  Preamplifier: [group('Tone', ['bass', 'lowMiddle', 'middle', 'highMiddle', 'treble'], toneCurve)],
};
