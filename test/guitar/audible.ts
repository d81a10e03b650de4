// The setting in which each parameter of the guitar is heard.
import { controller, keyDown, note } from '../support/play';

const CHORD = [43, 50, 62, 67].map((key) => keyDown(0, key, 110));
const ONE_NOTE = [keyDown(0, 62)];
const SLUR = [keyDown(0, 66), keyDown(0.03, 68)];
/** A string meets the frets only when it is plucked hard towards them. */
const BUZZ = { changes: { pluckForce: 8, pluckAngle: 70, action: 1.5 }, events: [keyDown(0, 40, 127)] };
const VIBRATO = { events: [controller(0, 1, 127), ...ONE_NOTE] };

const EXCEPTIONS = {
  tuning: { value: 'D2 A2 D3 G3 A3 D4' },
  // A key below the range.
  lowKeys: { events: [keyDown(0, 36)] },
  legato: { events: SLUR },
  slur: { changes: { legato: 'overlap' }, events: SLUR },
  slideTime: { changes: { legato: 'overlap', slur: 'slide' }, events: SLUR },
  // The hand has a choice of strings.
  handPosition: { events: [keyDown(0, 67)] },
  // A finger's force tells when it lands on a string that already rings.
  fingerForce: { changes: { legato: 'overlap' }, events: SLUR },
  // It limits only the strokes of high notes.
  drawPeriods: { value: 0.3 },
  releaseTime: { events: note(62, 0, 0.02) },
  openStrings: { events: ONE_NOTE },
  freeSustain: { events: ONE_NOTE },
  vibratoDepth: VIBRATO,
  vibratoRate: VIBRATO,
  action: BUZZ,
  relief: BUZZ,
  nutHeight: BUZZ,
  fretFriction: BUZZ,
};

export const settingOf = (key) => ({ patch: 'guitar/steel', events: CHORD, seconds: 0.1, ...EXCEPTIONS[key] });
