// A computer on which the addons that need a compiler are not there.
import { removeModule } from './replace-module.js';

removeModule('naudiodon');
removeModule('audify');
