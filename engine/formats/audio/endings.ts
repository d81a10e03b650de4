/** A file is known by its content. Its name tells only where to send it, and which in a folder to take. */
export const AUDIO_ENDINGS = 'wav wave bwf rf64 aif aiff aifc flac mp3 m4a ogg oga opus webm'.split(' ');
export const AUDIO_ENDING = new RegExp(`\\.(${AUDIO_ENDINGS.join('|')})$`, 'i');
