// The setting in which each parameter of the violin family is heard.
import { controller, keyDown, note } from '../support/play';

const STOPPED = 71;
/** It begins at once, and not after its usual delay. */
const VIBRATO = { changes: { vibratoDelay: 0 } };
const PLUCKED = { changes: { stroke: 'pizzicato' } };
const SYMPATHETIC = { changes: { sympatheticStrings: 'on', sympatheticTuning: 'B4' }, seconds: 0.4 };
const SECTION = { patch: 'violin/section' };

const EXCEPTIONS = {
  swellTime: { changes: { swell: 12 } },
  pluckPosition: PLUCKED,
  pluckSoftness: PLUCKED,
  pluckContrast: PLUCKED,
  pluckAngle: PLUCKED,
  flesh: PLUCKED,
  clearance: { ...PLUCKED, events: [keyDown(0, 57, 127)] },
  knock: PLUCKED,
  thump: PLUCKED,
  beating: PLUCKED,
  sympatheticTuning: { ...SYMPATHETIC, value: 'C4 D4' },
  sympatheticSustain: SYMPATHETIC,
  players: SECTION,
  looseness: SECTION,
  breathCurve: { events: [controller(0, 2, 80), keyDown(0, STOPPED)] },
  timbreCurve: { events: [controller(0, 74, 90), keyDown(0, STOPPED)] },
  tuning: { value: 'C3 G3 D4 A4' },
  // Legato differs from détaché only between notes.
  stroke: { value: 'staccato' },
  // A held note that the next one could join on the string above.
  overlap: { events: [keyDown(0, 64), keyDown(0.05, STOPPED)] },
  shortStroke: { changes: { stroke: 'staccato' } },
  tremoloRate: { changes: { stroke: 'tremolo' } },
  // The hair runs out within the time.
  bowLength: { changes: { bowSpeed: 1.5, bowLength: 200 }, seconds: 0.3 },
  vibrato: VIBRATO,
  vibratoDepth: VIBRATO,
  vibratoRate: VIBRATO,
  vibratoDelay: VIBRATO,
  portamento: { events: [keyDown(0, STOPPED), keyDown(0.05, STOPPED + 2)] },
  ringTime: { changes: { ringTime: 0 }, events: note(STOPPED, 0, 0.05) },
  trillRate: { changes: { trill: 'tone' } },
  // An open string.
  nutLoss: { events: [keyDown(0, 55)] },
  body: { data: { response: { rate: 48000, channels: [[1, 0.5]] } } },
};

export const settingOf = (key) => ({
  patch: 'violin/arco',
  events: [keyDown(0, STOPPED)],
  seconds: 0.15,
  ...EXCEPTIONS[key],
});
