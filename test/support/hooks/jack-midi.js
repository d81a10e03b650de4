// Has @julusian/midi load the build of its addon that MIDI_ADDON names.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const loader = join(dirname(require.resolve('@julusian/midi/package.json')), 'load-native.js');
require(loader);
require.cache[loader].exports = () => require(process.env.MIDI_ADDON);
