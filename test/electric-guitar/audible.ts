// The setting in which each parameter of the electric guitar is heard.
import { settingOf as acousticSettingOf } from '../guitar/audible';
import { keyDown } from '../support/play';

const onPickup = (pickup) => ({ changes: { pickup } });

const EXCEPTIONS = {
  bridgePickup: onPickup('bridge'),
  bridgePickupPosition: onPickup('bridge'),
  middlePickup: onPickup('middle'),
  middlePickupPosition: onPickup('middle'),
  neckPickup: onPickup('neck'),
  neckPickupPosition: onPickup('neck'),
  whammySpread: { changes: { whammy: -3 } },
  // A free string that is in unison with a partial of the note.
  freeSustain: { changes: { openStrings: 'ring', coupling: 100, hollow: 100 }, events: [keyDown(0, 45)], seconds: 0.4 },
  openStrings: { changes: { coupling: 100, hollow: 100 }, events: [keyDown(0, 45)], seconds: 0.4 },
};

/** The player, the strings and the neck are heard as on the acoustic guitar. */
export const settingOf = (key) => ({ ...acousticSettingOf(key), patch: 'electric-guitar/clean', ...EXCEPTIONS[key] });
