// The last step of the build. It solves the factory guitars' tops, so that no first start has to.
import { FACTORY_PATCHES } from '../library/factory';
import { FACTORY_CACHE } from '../places';
import { prepare } from './preparation';

for (const patch of FACTORY_PATCHES.values()) prepare(patch, FACTORY_CACHE);
