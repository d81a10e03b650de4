// Solves a top off the window's thread.
import type { BodyDesignInput } from '../../engine/instruments/guitar/body/body-solution';
import { analyseTop } from '../../engine/instruments/guitar/body/top-analysis';

addEventListener('message', ({ data }: MessageEvent<BodyDesignInput>) => postMessage(analyseTop(data)));
