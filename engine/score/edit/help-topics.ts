// The help sheet: the score language in a few lessons, each with an example that can be heard and inserted.

export interface HelpTopic {
  readonly title: string;
  readonly text: string;
  readonly example: string;
}

export const HELP_TOPICS: readonly HelpTopic[] = [
  {
    title: 'Notes',
    text: 'A line starts with a track and a colon. A note is a letter and an octave, and C4 is middle C. # is sharp, b is flat, and r is a rest. Bar lines are checked.',
    example: 'violin: | C5:4 D5 Eb5 r | G4 F#4 G4 r |',
  },
  {
    title: 'Lengths',
    text: ':1 is a whole note, :2 a half, :4 a quarter, :8 an eighth and :16 a sixteenth. A dot adds half. A length holds until the next, and ~ ties two notes.',
    example: 'bass: | A1:4. A1:8 E2:4 G2~ | G2:8 E2 D2:16 C2 B1:8 A1:2 |',
  },
  {
    title: 'Drums',
    text: 'A line that is named after a drum is a grid, whose cells share the bar. x is a stroke, X an accent, g a ghost note, o an open hi-hat, and - nothing.',
    example: 'hat:   | x-x- x-x- x-x- x-o- |\nsnare: | ---- X--g ---- X--- |\nkick:  | x--- ---- x-x- ---- |',
  },
  {
    title: 'Chords',
    text: 'On a line of chords, the symbols of a bar share it. A strum goes down with D and up with U, and - lets it ring.',
    example: 'guitar chords: | strum=D-DU-UDU Am | F G |',
  },
  {
    title: 'Notes together, slurs and triplets',
    text: 'Square brackets hold the notes of a chord, and round ones a slur. With a number in front they are a tuplet.',
    example: 'guitar: | [C3 E3 G3]:2 3(A3:4 B3 C4) | (D4:8 E4) G4:4 [C3 G3 E4]:2 |',
  },
  {
    title: 'Tablature',
    text: 'A fret, an @ and a string. A guitar’s strings are E A D G B e, and a bass’s E A D G.',
    example: 'electric-guitar: | 5@A:8 7@A 5@D 7@D 7@G:4!b2 5@G |',
  },
  {
    title: 'Techniques',
    text: 'Marks follow a note after a !. One that stands alone holds until !ord. Those of the selected track are listed below.',
    example: 'bass: | E1:8!slap E2!pop x@A!slap G1!slap A1!h r D2:4!pop!vib |',
  },
  {
    title: 'Loud and soft',
    text: 'Dynamics run from ppp to fff. < swells to the next one, and > fades to it.',
    example: 'cello: | p < C3:4 D3 E3 F3 | f > G3:2 pp C3 |',
  },
  {
    title: 'Repeats',
    text: '|: and :| repeat what lies between them, % is the bar before, and *4 plays a note four times.',
    example: 'bass: |: E1:8*4 G1:4 A1 :| B1:2 E1 |',
  },
  {
    title: 'Patterns',
    text: 'A pattern is music with a name. +5 plays it five semitones higher.',
    example: 'pattern walk: E1:4 G#1 B1 C#2\nbass: | walk | walk+5 |',
  },
  {
    title: 'Sections',
    text: 'A section brings all tracks together, and shows on the timeline. x2 plays it twice, and “repeat chorus” plays it again later.',
    example: 'section chorus x2\nguitar chords: | strum=D-D-DUDU C G |\nbass:          | C2:2 G1 |',
  },
  {
    title: 'Tempo and metre',
    text: 'Each holds from its line on. Within a bar, tempo->60 slows down to 60.',
    example: 'tempo 150\ntime 3/4\nviolin: | D5:2 B4:4 | tempo->90 G4:2. |',
  },
  {
    title: 'Sounds',
    text: 'A track line gives a name to a patch. Any knob of the instrument can be set there, or in a bar.',
    example: 'track fretless waveguide-bass/fretless { tone = 60 }\nfretless: | A1:4 C2!s E2:2!vib |',
  },
];
