// General MIDI's names for its programs, and what the names of parts say of their instruments.

const PROGRAM_NAMES = `
Piano, Bright piano, Electric grand piano, Honky-tonk piano, Electric piano 1, Electric piano 2, Harpsichord, Clavinet,
Celesta, Glockenspiel, Music box, Vibraphone, Marimba, Xylophone, Tubular bells, Dulcimer,
Drawbar organ, Percussive organ, Rock organ, Church organ, Reed organ, Accordion, Harmonica, Tango accordion,
Nylon guitar, Steel guitar, Jazz guitar, Clean guitar, Muted guitar, Overdriven guitar, Distortion guitar, Guitar harmonics,
Acoustic bass, Finger bass, Picked bass, Fretless bass, Slap bass 1, Slap bass 2, Synth bass 1, Synth bass 2,
Violin, Viola, Cello, Double bass, Tremolo strings, Pizzicato strings, Harp, Timpani,
String ensemble 1, String ensemble 2, Synth strings 1, Synth strings 2, Choir, Voices, Synth voice, Orchestra hit,
Trumpet, Trombone, Tuba, Muted trumpet, French horn, Brass section, Synth brass 1, Synth brass 2,
Soprano sax, Alto sax, Tenor sax, Baritone sax, Oboe, English horn, Bassoon, Clarinet,
Piccolo, Flute, Recorder, Pan flute, Blown bottle, Shakuhachi, Whistle, Ocarina,
Square lead, Sawtooth lead, Calliope lead, Chiff lead, Charang lead, Voice lead, Fifths lead, Bass and lead,
New age pad, Warm pad, Polysynth pad, Choir pad, Bowed pad, Metallic pad, Halo pad, Sweep pad,
Rain, Soundtrack, Crystal, Atmosphere, Brightness, Goblins, Echoes, Sci-fi,
Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai,
Tinkle bell, Agogo, Steel drums, Wood block, Taiko, Melodic tom, Synth drum, Reverse cymbal,
Fret noise, Breath noise, Seashore, Bird, Telephone, Helicopter, Applause, Gunshot`
  .trim()
  .split(/,\s/);

export function programName(program: number): string {
  return PROGRAM_NAMES.at(program) ?? PROGRAM_NAMES[0];
}

/** In the languages of most scores. The first that fits counts. */
const PROGRAMS_BY_NAME: readonly (readonly [RegExp, number])[] = [
  [/timp|pauke|kettle/i, 47],
  [/bassoon|fagott/i, 70],
  [/clarinet|klarinet/i, 71],
  [/\b(violin[si]|violinen|violons|violas|viole|(violon)?cell(i|os)|(contra|double )basses)\b/i, 48],
  [/contrab|kontrab|contreb|violone|double.?bass|^[cdk]b\b/i, 43],
  [/cello|violonc|^vlc|^vc\b/i, 42],
  [/viola\b|bratsche|^vla/i, 41],
  [/viol[ií]n|violon|fiddle|geige|^vl?n/i, 40],
  [/(upright|acoustic|string) bass$/i, 32],
  [/^(electric |e-?|fretless |slap )?bass( ?guitar| ?\d*)$|^pluck\.bass/i, 33],
  [/flute|fl[öo]te|flauto/i, 73],
  [/nylon|classical|lute|chitarra/i, 24],
  [/(distort|overdriv).*(guit|gtr)/i, 29],
  [
    /[eé]le[ck]tri.*(guit|gitar|gtr)|(guit|gitar).*[eé]l[eé][ck]?t|^e[-. ]+(guit|gitar|gtr)|pluck\.guitar\.electric/i,
    27,
  ],
  [/guit|gitar|^gtr/i, 25],
  [/\borg(an|ano|el|ue)\b/i, 19],
  [/^strings?$|streicher|\barchi\b|strings\.group/i, 48],
  [/\bpads?\b/i, 89],
  [/choir|\bchor\b|\bcoro\b/i, 52],
  [/\b(harp|harfe|arpa)\b/i, 46],
  [/oboe|hautbois/i, 68],
  [/^(french )?horn\b/i, 60],
  [/trumpet|trompet|tromba\b/i, 56],
  [/trombone|posaune/i, 57],
  [/\bsax/i, 65],
  [/^wood ?blocks?$/i, 115],
  [/^taiko/i, 116],
  [/^applause/i, 126],
  [/^gun ?shots?$/i, 127],
];

export function programNamed(name: string): number | undefined {
  return PROGRAMS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
}

const DRUMS_BY_NAME: readonly (readonly [RegExp, number])[] = [
  [/side.?stick|cross.?stick/i, 37],
  [/snare|side.drum|caisse.claire|kleine trommel|tamburo|rullante/i, 38],
  [/bass.drum|\bkick|gran.cassa|grosse.caisse|gro(ß|ss)e trommel/i, 36],
  [/open.hi.?hat|hi.?hat.*open/i, 46],
  [/pedal.hi.?hat|hi.?hat.*(pedal|foot)/i, 44],
  [/\bhi.?hats?\b|high.hat/i, 42],
  [/\bride\b/i, 51],
  [/splash/i, 55],
  [/\bchin(a|ese cymbal)\b|tam.?tam|\bgong\b/i, 52],
  [/crash|cymbal|becken|piatti/i, 49],
  [/tambourin|tamburin/i, 54],
  [/cow.?bell/i, 56],
  [/triang/i, 81],
  [/wood.?block|temple.?block/i, 76],
  [/\bclaves\b/i, 75],
  [/castanet|kastagn/i, 85],
  [/maraca/i, 70],
  [/shaker/i, 82],
  [/cabasa/i, 69],
  [/g[uü]iro/i, 73],
  [/\b(hand.?)?claps?\b/i, 39],
  [/bongo/i, 60],
  [/conga/i, 63],
  [/timbales/i, 65],
  [/agog/i, 67],
  [/sleigh/i, 83],
  [/vibra.?slap/i, 58],
  [/cu[ií]ca/i, 79],
  [/surdo|taiko/i, 87],
  [/floor.tom|low.tom/i, 43],
  [/high.tom/i, 50],
  [/\btom.?toms?\b|\btoms\b|(mid|rack).tom|^tom ?\d$|tenor.drum/i, 47],
];

/** The General MIDI key of the one drum that a name speaks of. */
export function drumNamed(name: string): number | undefined {
  return DRUMS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
}

export function namesDrums(name: string): boolean {
  if (/steel|kettle|timp|organ|(&|and|'n'?) ?bass|mallet|pitched/i.test(name)) return false;
  return /\bdrum(s|set|kit)?\d*\b|\bperc(ussions?)?\b|schlagzeug|\bbatt?er[ií][ae]\b|^(kick|snare|hi.?hats?|toms|cymbals)\W*\d*$/i.test(
    name.replaceAll('_', ' '),
  );
}
