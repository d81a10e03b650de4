// The parameters of the guitar and its player.
import { choice, quantity, type Section, tuning, type ValuesOf } from '../../patches/parameters';

export const MOST_PATCH_STRINGS = 8;

const playing = {
  stroke: choice({ label: 'Stroke', options: ["pick", "nail", "flesh"], default: 'pick', help: "What plucks the string. Each is wider, and lets go more slowly, than the one before." }),
  articulation: choice({ label: 'Articulation', options: ["normal", "harmonic"], default: 'normal', help: "Harmonics sound at the pitch of the key: natural ones where they exist, else artificial." }),
  palmMute: quantity({ label: 'Palm mute', unit: '%', min: 0, max: 100, default: 0, help: "How firmly the palm rests on the strings at the bridge." }),
  strumTime: quantity({ label: 'Strum', unit: 'ms', min: 0, max: 60, default: 7, help: "The time from one string of a chord to the next." }),
  strum: choice({ label: 'Strum direction', options: ["down", "up", "alternate"], default: 'down', help: "Down starts from the bass. Alternate turns round when chords follow quickly." }),
  lowKeys: choice({ label: 'Low keys', options: ["notes", "knocks"], default: 'notes', help: "Whether keys below the range move up into it, or knock on the bridge and the two bouts." }),
  dynamicRange: quantity({ label: 'Dynamics', unit: 'dB', min: 0, max: 48, default: 26, help: "How much weaker the softest stroke is than the hardest." }),
  variation: quantity({ label: 'Variation', unit: '%', min: 0, max: 100, default: 30, help: "How much force, place and angle stray from note to note." }),
  level: quantity({ label: 'Level', unit: 'dB', min: -40, max: 12, default: 0, help: "The output level." }),
};

const pluckingHand = {
  pluckPosition: quantity({ label: 'Position', unit: 'mm', min: 20, max: 300, default: 130, help: "From the bridge. Nearer is brighter and thinner." }),
  pluckForce: quantity({ label: 'Force', unit: 'N', min: 0.5, max: 8, default: 4, help: "Of the hardest stroke." }),
  pluckAngle: quantity({ label: 'Angle', unit: '°', min: 0, max: 90, default: 35, help: "From along the top to down towards it. Steeper is louder and shorter, and buzzes sooner." }),
  pluckWidth: quantity({ label: 'Width', unit: '%', min: 25, max: 400, default: 100, scale: 'logarithmic', help: "Of the pick, nail or fingertip." }),
  pluckRelease: quantity({ label: 'Release', unit: '%', min: 25, max: 400, default: 100, scale: 'logarithmic', help: "How long the string takes to slip off. Longer is darker." }),
  pluckDamping: quantity({ label: 'Damping', unit: '%', min: 0, max: 400, default: 100, help: "How much the stroke damps the string while it touches." }),
};

const frettingHand = {
  legato: choice({ label: 'Legato', options: ["pedal", "overlap"], default: 'pedal', help: "Whether overlapping notes are slurred only under the legato pedal, or always." }),
  slur: choice({ label: 'Slur', options: ["hammer", "slide"], default: 'hammer', help: "Hammer-ons and pull-offs within the reach of the hand, or always slides." }),
  slideTime: quantity({ label: 'Slide time', unit: 'ms', min: 20, max: 400, default: 70, scale: 'logarithmic', help: "How long a slide takes." }),
  handPosition: quantity({ label: 'Position', unit: '', min: 1, max: 15, default: 1, scale: 'integer', help: "The fret that the first finger likes to stay near." }),
  capo: quantity({ label: 'Capo', unit: '', min: 0, max: 9, default: 0, scale: 'integer', help: "The fret under the capo. Keys keep their pitch." }),
  fingerForce: quantity({ label: 'Finger force', unit: 'N', min: 4, max: 30, default: 14, help: "How hard a finger holds the string on its fret." }),
  fingerDamping: quantity({ label: 'Finger damping', unit: 'kg/s', min: 0.5, max: 20, default: 4, scale: 'logarithmic', help: "How much the flesh behind the fret absorbs." }),
  releaseTime: quantity({ label: 'Release', unit: 'ms', min: 40, max: 1000, default: 180, scale: 'logarithmic', help: "About how long a released note takes to die away." }),
  openStrings: choice({ label: 'Free strings', options: ["ring", "muted"], default: 'ring', help: "Whether the strings that are not played ring in sympathy while a note sounds." }),
  vibratoDepth: quantity({ label: 'Vibrato depth', unit: 'cents', min: 0, max: 60, default: 25, help: "With the modulation wheel or aftertouch at its top." }),
  vibratoRate: quantity({ label: 'Vibrato rate', unit: 'Hz', min: 2, max: 9, default: 5.5, help: "The speed of the vibrato." }),
};

/** A string takes a change of these, or of the neck, with its next stroke. */
const strings = {
  tuning: tuning({ label: 'Tuning', minStrings: 3, maxStrings: MOST_PATCH_STRINGS, lowestKey: 28, highestKey: 72, default: 'E2 A2 D3 G3 B3 E4', help: 'The open strings, from the bass side. Each gets the gauge that suits its note.' }),
  strings: choice({ label: 'Material', options: ["steel", "nylon"], default: 'steel', help: "Steel strings are plain from B\u266d3 up, and nylon ones from F3." }),
  woundTension: quantity({ label: 'Wound tension', unit: 'N', min: 40, max: 180, default: 115, help: "Tighter strings are heavier, and move the top more." }),
  plainTension: quantity({ label: 'Plain tension', unit: 'N', min: 40, max: 180, default: 100, help: "The same for the plain strings." }),
  stiffness: quantity({ label: 'Stiffness', unit: '%', min: 0, max: 300, default: 100, help: "Against that of real strings. It sharpens the upper partials." }),
  woundSustain: quantity({ label: 'Wound sustain', unit: 's', min: 1, max: 30, default: 16, scale: 'logarithmic', help: "The time that low partials take to fall by 60 dB on a rigid bridge." }),
  plainSustain: quantity({ label: 'Plain sustain', unit: 's', min: 1, max: 30, default: 10, scale: 'logarithmic', help: "The same for the plain strings." }),
  woundBrilliance: quantity({ label: 'Wound brilliance', unit: 's', min: 0.1, max: 8, default: 1.5, scale: 'logarithmic', help: "The time in which internal friction alone takes 60 dB from a partial at 3 kHz." }),
  plainBrilliance: quantity({ label: 'Plain brilliance', unit: 's', min: 0.1, max: 8, default: 3.5, scale: 'logarithmic', help: "The same for the plain strings." }),
  parallelSustain: quantity({ label: 'Parallel sustain', unit: '%', min: 50, max: 200, default: 100, help: "Those times for motion along the top, against motion towards it." }),
  pitchGlide: quantity({ label: 'Pitch glide', unit: '%', min: 0, max: 300, default: 100, help: "How sharp a hard pluck starts, against real strings." }),
};

const neck = {
  scaleLength: quantity({ label: 'Scale length', unit: 'mm', min: 500, max: 760, default: 645, help: "Nut to bridge." }),
  frets: quantity({ label: 'Frets', unit: '', min: 12, max: 24, default: 20, scale: 'integer', help: "How many there are." }),
  action: quantity({ label: 'Action', unit: 'mm', min: 1, max: 6, default: 2.8, help: "The gap at the 12th fret. Lower buzzes sooner." }),
  relief: quantity({ label: 'Relief', unit: 'mm', min: 0, max: 0.6, default: 0.15, help: "The bow of the neck." }),
  nutHeight: quantity({ label: 'Nut height', unit: 'mm', min: 0.1, max: 1.5, default: 0.4, help: "Of the strings above the line of the frets." }),
  fretFriction: quantity({ label: 'Fret friction', unit: '', min: 0.1, max: 1, default: 0.6, help: "The coefficient of friction between string and fret." }),
};

const body = {
  body: choice({ label: 'Body', options: ["plate", "response", "none"], default: 'plate', help: "The simulated top, the patch's measured impulse response, or the force on the bridge." }),
  air: choice({ label: 'Air', options: ["on", "off"], default: 'on', help: "The air in and around the box, and the back." }),
  bodyDepth: quantity({ label: 'Depth', unit: 'mm', min: 50, max: 160, default: 110, help: "A deeper box has a lower air resonance." }),
  backResonance: quantity({ label: 'Back', unit: 'Hz', min: 140, max: 400, default: 230, help: "The back's first mode." }),
  bodyDamping: quantity({ label: 'Damping', unit: '%', min: 0, max: 10, default: 1.5, help: "A loss factor on top of the wood's own, for glue, varnish and the player's arm." }),
  coupling: quantity({ label: 'Coupling', unit: '%', min: 0, max: 100, default: 25, help: "How much of the top's motion goes back into the strings. It shortens notes and wakes the others." }),
  parallelCoupling: quantity({ label: 'Parallel coupling', unit: '%', min: 0, max: 100, default: 25, help: "How well a string's motion along the top drives it." }),
  saddleHeight: quantity({ label: 'Saddle height', unit: 'mm', min: 0, max: 20, default: 10, help: "The lever by which that motion also rocks the bridge." }),
  stereoWidth: quantity({ label: 'Stereo width', unit: '%', min: 0, max: 100, default: 70, help: "From the sum of the two microphones to each by itself." }),
};

/** A change of these, or of `body`, has the top solved again. They hold for as long as a patch is loaded. */
const top = {
  bodyLength: quantity({ label: 'Length', unit: 'mm', min: 400, max: 560, default: 505, help: "From the tail to the neck." }),
  bodyWidth: quantity({ label: 'Width', unit: 'mm', min: 300, max: 440, default: 395, help: "Of the lower bout." }),
  topThickness: quantity({ label: 'Thickness', unit: 'mm', min: 1.8, max: 4.5, default: 2.9, help: "Of the spruce." }),
  rim: choice({ label: 'Rim', options: ["clamped", "hinged"], default: 'clamped', help: "How the sides hold the top." }),
  bracing: choice({ label: 'Bracing', options: ["x", "fan", "ladder"], default: 'x', help: "The pattern of the braces." }),
  braceHeight: quantity({ label: 'Brace height', unit: 'mm', min: 2, max: 16, default: 9, help: "Taller braces raise the resonances and quieten the top." }),
  bridgeHeight: quantity({ label: 'Bridge height', unit: 'mm', min: 3, max: 14, default: 7, help: "A taller bridge is heavier, and gives a darker and longer note." }),
  holeDiameter: quantity({ label: 'Sound hole', unit: 'mm', min: 60, max: 110, default: 100, help: "A wider hole has a higher air resonance." }),
  micDistance: quantity({ label: 'Mic distance', unit: 'mm', min: 150, max: 1500, default: 400, scale: 'logarithmic', help: "From the top. The level is made up for." }),
  micAlong: quantity({ label: 'Mic along', unit: 'mm', min: -300, max: 500, default: 150, help: "From the bridge towards the neck." }),
  micAcross: quantity({ label: 'Mic across', unit: 'mm', min: -400, max: 400, default: -100, help: "From the middle towards the bass side." }),
  micSpacing: quantity({ label: 'Mic spacing', unit: 'mm', min: 0, max: 600, default: 250, help: "Between the left microphone and the right, which is nearer the neck." }),
};

export const GUITAR_SECTIONS: readonly Section[] = [
  { title: 'Playing', parameters: playing },
  { title: 'Plucking hand', parameters: pluckingHand },
  { title: 'Fretting hand', parameters: frettingHand },
  { title: 'Strings', parameters: strings },
  { title: 'Neck', parameters: neck },
  { title: 'Body', parameters: body },
  { title: 'Top and microphones', parameters: top },
];

export const GUITAR_PARAMETERS = { ...playing, ...pluckingHand, ...frettingHand, ...strings, ...neck, ...body, ...top };

export type GuitarValues = ValuesOf<typeof GUITAR_PARAMETERS>;
