// Solves a top off the window's thread.
import type { BodyOrder } from '../../engine/instruments/guitar/body/body-solution';
import { surveyTop } from '../../engine/instruments/guitar/body/top-survey';

addEventListener('message', ({ data }: MessageEvent<BodyOrder>) => postMessage(surveyTop(data)));
