// What else sounds in a take: noise, notes that still ring, and the tail of the room. A model need not make those.
import type { Seconds } from '../../units';
import { excerpt, powerSpectrum, secondsOf, WINDOWS } from '../maths/spectrum';
import { floorOf } from '../notes/peaks';
import type { Take } from '../takes';
import { bandLevelsOf, type BandSpectrogram, FRAMES } from './band-spectrogram';

const SHORTEST_LEAD: Seconds = 0.05;
const LEAD: Seconds = 0.2;
/** A small room's tail starts this far below the stroke, and falls so many dB a second. */
const ROOM = { below: 15, fall: 130 };
/** A cell this little above what masks it is not the note's own. */
const MARGIN = 3;

/** In dB for each cell of the take's spectrogram. */
export function maskingOf({ sound, before, kind, held }: Take, spectrogram: BandSpectrogram): BandSpectrogram {
  const levels: number[][] = [];
  if (secondsOf(before) > SHORTEST_LEAD)
    levels.push(bandLevelsOf(powerSpectrum(excerpt(before, secondsOf(before) - LEAD), WINDOWS.hann)));
  // Between the partials of a bowed note or a drum lies the instrument's own noise.
  if (kind === 'note' && !held) {
    const late = powerSpectrum(excerpt(sound, 0.7 * secondsOf(sound)), WINDOWS.blackmanHarris);
    const floorAt = floorOf(late);
    levels.push(bandLevelsOf({ ...late, power: late.power.map((_, bin) => floorAt(bin * late.step) / Math.LN2) }));
  }
  return spectrogram.map((bands, frame) => {
    const middle = (FRAMES[frame][0] + FRAMES[frame][1]) / 2;
    return bands.map((_, band) => {
      const tail = spectrogram[0][band] - ROOM.below - ROOM.fall * middle;
      return Math.max(tail, ...levels.map((each) => each[band] + MARGIN));
    });
  });
}
