// Real MIDI ports where there is no ALSA sequencer: the installed MIDI addon, compiled for JACK, on a private server.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ROOT, startProgram, withHook } from './command';
import { need, onPath } from './tools';

const MODULE = join(ROOT, 'node_modules/@julusian/midi');
const ADDON = join(ROOT, 'node_modules/.cache/midi-jack.node');

function nodeHeaders() {
  const prefixes = [
    join(dirname(process.execPath), '..'),
    process.env.npm_config_nodedir ?? '/usr',
    '/usr/local',
    '/usr',
  ];
  const packaged = join(ROOT, 'node_modules/node/node_modules', `node-${process.platform}-${process.arch}`);
  return [...prefixes, packaged]
    .map((prefix) => join(prefix, 'include/node'))
    .find((folder) => existsSync(join(folder, 'node_api.h')));
}

function compileAddon() {
  const addonApi = dirname(createRequire(join(MODULE, 'package.json')).resolve('node-addon-api/package.json'));
  const sources = readdirSync(join(MODULE, 'src-cpp')).filter((file) => file.endsWith('.cpp'));
  mkdirSync(dirname(ADDON), { recursive: true });
  execFileSync('g++', [
    ...'-O1 -w -std=c++17 -shared -fPIC -D__UNIX_JACK__ -DNODE_GYP_MODULE_NAME=midi'.split(' '),
    ...[nodeHeaders(), addonApi, join(MODULE, 'vendor/rtmidi')].map((folder) => `-I${folder}`),
    join(MODULE, 'vendor/rtmidi/RtMidi.cpp'),
    ...sources.map((file) => join(MODULE, 'src-cpp', file)),
    ...['-ljack', '-lpthread', '-o', `${ADDON}.part`],
  ]);
  renameSync(`${ADDON}.part`, ADDON);
}

const KEYBOARD = `
  const output = new (require('@julusian/midi').Output)();
  const [, port, existing] = process.argv;
  const names = Array.from({ length: output.getPortCount() }, (_, index) => output.getPortName(index));
  if (existing) output.openPort(names.findIndex((name) => name.includes(port)));
  else output.openVirtualPort(port);
  require('node:readline').createInterface(process.stdin).on('line', (line) => output.sendMessage(JSON.parse(line)));
  process.on('SIGTERM', () => { output.destroy(); process.exit(); });
  console.log('plugged in');`;

export async function startMidiSystem(skip, onEnd) {
  need(
    skip,
    onPath('jackd') && onPath('g++') && existsSync('/usr/include/jack/jack.h'),
    'sudo apt install jackd2 libjack-jackd2-dev g++',
  );
  need(skip, nodeHeaders(), 'sudo apt install libnode-dev');
  if (!existsSync(ADDON)) compileAddon();
  const name = `soundpost-${process.pid}`;
  const environment = {
    ...withHook('jack-midi.js'),
    MIDI_ADDON: ADDON,
    JACK_DEFAULT_SERVER: name,
    JACK_NO_START_SERVER: '1',
    JACK_NO_AUDIO_RESERVATION: '1',
  };
  const env = { ...process.env, ...environment };
  // The server is synchronous, so a client that is late on a busy machine loses no message.
  startProgram(
    'jackd',
    ['--no-realtime', '--sync', '-n', name, ...'-d dummy -r 48000 -p 1024'.split(' ')],
    { env },
    onEnd,
  );
  execFileSync('jack_wait', ['--wait', '--timeout', '30', '--server', name], { env, stdio: 'ignore' });
  const startKeyboard = async (...args) => {
    const keyboard = startProgram(process.execPath, ['-e', KEYBOARD, ...args], { env, cwd: ROOT }, onEnd);
    await keyboard.printed(/plugged in/);
    return {
      send: (...bytes) => keyboard.child.stdin.write(`${JSON.stringify(bytes)}\n`),
      unplug: () => keyboard.stop(),
    };
  };
  // A keyboard opens a port of its own. A sequencer reaches one that is there.
  return { environment, plugIn: (port) => startKeyboard(port), reach: (port) => startKeyboard(port, 'existing') };
}
