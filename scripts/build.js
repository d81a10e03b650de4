// npm run build
import { ensureBuilt } from './freshness.js';
import { ensureInstalled } from './install.js';

ensureInstalled();
ensureBuilt();
