// The setting in which each parameter is heard: that of the modal bass, with a few more.
import { settingOf as sharedSettingOf } from '../modal-bass/audible';

const EXCEPTIONS = {
  // Each of these belongs to one stroke, or to one pickup.
  pickWidth: { changes: { stroke: 'pick' } },
  thumbWidth: { changes: { stroke: 'thumb' } },
  neckCoil: { changes: { blend: 0 } },
  bridgeCoil: { changes: { blend: 100 } },
};

export const settingOf = (key) => ({ ...sharedSettingOf(key), patch: 'waveguide-bass/finger', ...EXCEPTIONS[key] });
