// Stand-ins for naudiodon, audify and @julusian/midi, which behave as their sources say that they do on Windows.
// The test plugs and unplugs by rewriting the JSON file that DESK names, and finds what was opened in DESK.log.
import { appendFileSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { replaceModule } from './replace-module.js';

const desk = () => JSON.parse(readFileSync(process.env.DESK, 'utf8'));
const log = (line) => appendFileSync(`${process.env.DESK}.log`, `${line}\n`);
const nothing = () => undefined;
const OWN_RATE = 44100;

// MME is the default, asks for 90 ms, cuts names short, and takes several blocks at once (pa_win_wmme.c).
// WASAPI takes no rate but the device's own, and never flags an underflow (pa_win_wasapi.c).
const HOST_APIS = [
  { name: 'MME', latency: 0.09, periodMs: 30, longestName: 31 },
  { name: 'Windows DirectSound', latency: 0.12, periodMs: 30 },
  { name: 'Windows WASAPI', latency: 0.003, periodMs: 10, ownRateOnly: true },
];

// PortAudio scans for devices only when nothing holds it, and a refused open never lets go (PaContext.cc).
let holds = 0;
let scanned;

function getDevices() {
  if (holds > 0) return scanned;
  const devices = HOST_APIS.flatMap((api) => desk().cards.map((card) => ({ api, card })));
  return (scanned = devices.map(({ api, card }, id) => ({
    id,
    card,
    name: card.slice(0, api.longestName),
    hostAPIName: api.name,
    maxOutputChannels: 2,
    maxInputChannels: 0,
    defaultSampleRate: OWN_RATE,
    defaultLowOutputLatency: api.latency,
  })));
}

function getHostAPIs() {
  const firstOf = (name) => scanned.findIndex(({ hostAPIName }) => hostAPIName === name);
  return { defaultHostAPI: 0, HostAPIs: HOST_APIS.map(({ name }) => ({ name, defaultOutput: firstOf(name) })) };
}

function create({ outOptions: { deviceId, sampleRate, framesPerBuffer } }) {
  const { card, hostAPIName } = getDevices()[deviceId];
  const { periodMs, ownRateOnly } = HOST_APIS.find(({ name }) => name === hostAPIName);
  holds++;
  log(`open ${hostAPIName} ${sampleRate}`);
  if (ownRateOnly && sampleRate !== OWN_RATE) throw new Error('Format not supported: Invalid sample rate');
  const answers = async () => {
    while (desk().stalled || !desk().cards.includes(card)) await sleep(50);
  };
  let due = 0;
  return {
    start: nothing,
    async write() {
      await answers();
      due = Math.max(due, performance.now() - 3 * periodMs) + (1000 * framesPerBuffer) / sampleRate;
      const wait = periodMs * Math.floor(due / periodMs) - performance.now();
      if (wait > 0) await sleep(wait);
    },
    async quit() {
      log('quit');
      await answers();
      holds--;
    },
  };
}

replaceModule('naudiodon', () => ({ getDevices, getHostAPIs, create }));

// Closing keeps the queue of blocks, and an open releases the last input callback but goes on holding it (rt_audio.cpp).
class RtAudio {
  queue = [];
  streamTime = 0;
  constructor(api) {
    this.getApi = () => (api === 6 ? 'ASIO' : 'WASAPI');
  }
  getDevices() {
    log('list ASIO');
    return [{ id: 130, name: 'Maker ASIO', outputChannels: 2, inputChannels: 2, preferredSampleRate: OWN_RATE }];
  }
  openStream(_output, _input, _format, rate, frames, _name, heard, played) {
    if (this.queue.length > 0) log('stale blocks');
    if (this.heard?.released) log('released twice');
    if (this.heard) this.heard.released = true;
    if (heard) this.heard = heard;
    this.start = () => {
      const tick = () => {
        heard?.(Buffer.alloc(8 * frames));
        if (this.queue.shift()) played();
      };
      this.timer = setInterval(tick, (1000 * frames) / rate);
    };
    return frames;
  }
  write = (block) => this.queue.push(block);
  getStreamLatency = () => 441;
  closeStream = () => clearInterval(this.timer);
  clearOutputQueue = () => (this.queue = []);
  setInputCallback = (callback) => (this.heard = callback);
  setFrameOutputCallback = nothing;
}

replaceModule('audify', () => ({ RtAudio }));

// WinMM gives a port to one program at a time, and RtMidi does not say why it failed.
class Input {
  getPortCount = () => desk().ports.length;
  getPortName = (port) => desk().ports[port];
  openPort(port) {
    if (desk().held.includes(this.getPortName(port))) throw new Error('Internal RtMidi error');
  }
  openVirtualPort = nothing;
  ignoreTypes = nothing;
  on = nothing;
  destroy = nothing;
}

replaceModule('@julusian/midi', () => ({ Input }));
