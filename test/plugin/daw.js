// Installs the plugin for a scratch user, and drives the tests' own CLAP host. The benchmark uses this too.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { environmentIn, ROOT, run, until } from '../support/command.ts';

export const RATE = 48000;
export const CLAP_HOST = join(ROOT, 'node_modules/.cache/plugin-tests/clap-host');
export const DPF = process.env.DPF ?? '/usr/share/dpf';

export function buildClapHost() {
  mkdirSync(join(CLAP_HOST, '..'), { recursive: true });
  const flags = ['-std=gnu++17', '-O1', '-Wall', '-Wextra', '-Werror', '-isystem', join(DPF, 'distrho/src')];
  execFileSync('g++', [...flags, join(ROOT, 'test/plugin/clap-host.cpp'), '-o', CLAP_HOST, '-ldl', '-pthread']);
}

/** The variables of a user whose home is the folder, and whose browser only notes the address that it is given. */
export function userIn(folder) {
  mkdirSync(join(folder, 'bin'), { recursive: true });
  writeFileSync(join(folder, 'bin/xdg-open'), '#!/bin/sh\necho "$1" >> "$HOME/opened"\n', { mode: 0o755 });
  const unset = Object.fromEntries(['CONFIG', 'CACHE', 'DATA'].map((kind) => [`XDG_${kind}_HOME`, undefined]));
  return { ...unset, HOME: folder, PATH: `${join(folder, 'bin')}:${process.env.PATH}` };
}

export function installIn(folder) {
  const { status, stderr } = run(folder, ['plugin', 'install'], userIn(folder));
  if (status !== 0) throw new Error(stderr);
}

export function addressesOpenedIn(folder) {
  const path = join(folder, 'opened');
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
}

/** The ids of the engines that run for that user. */
export function enginesIn(folder) {
  const isEngine = (id) => {
    try {
      const parts = (name) => readFileSync(`/proc/${id}/${name}`, 'utf8').split('\0');
      return parts('cmdline').some((part) => part.endsWith('plugin.js')) && parts('environ').includes(`HOME=${folder}`);
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').map(Number).filter(Boolean).filter(isEngine);
}

export function startDaw(folder, onEnd) {
  const env = environmentIn(folder, userIn(folder));
  const child = spawn(CLAP_HOST, [join(folder, '.clap/Soundpost.clap')], { cwd: folder, env });
  const ended = once(child, 'exit');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const daw = { child, ended, errors: '', create, play };
  let count = 0;
  child.stderr.on('data', (data) => (daw.errors += data));
  onEnd(() => (child.kill('SIGKILL'), ended));

  async function ask(...words) {
    child.stdin.write(`${words.join(' ')}\n`);
    const { value } = await answers.next();
    if (value === undefined) throw new Error(`The host has ended. ${daw.errors}`);
    return JSON.parse(value);
  }

  /** Gives each instance's sound, interleaved. So is `input`. `from` is the frame of the song that it starts on. */
  async function play(
    frames,
    { from = 0, sizes = [128], rolling = true, paced = false, input = new Float32Array(0) } = {},
  ) {
    writeFileSync(join(folder, 'input'), input);
    await ask('play', from, frames, Number(rolling), Number(paced), 'input', ...sizes);
    const soundOf = (number) => new Float32Array(new Uint8Array(readFileSync(join(folder, `sound-${number}`))).buffer);
    return Array.from({ length: count }, (_, number) => soundOf(number));
  }

  async function create() {
    const number = count++;
    await ask('create');
    const { controls } = await ask('describe', number);
    const instance = {
      activate: (rate = RATE, maxFrames = 512) => ask('activate', number, rate, maxFrames),
      deactivate: () => ask('deactivate', number),
      destroy: () => ask('destroy', number),
      describe: () => ask('describe', number),
      /** Each is [frame, ...bytes] or [frame, symbol, value], for the next play. */
      async send(...events) {
        for (const [frame, first, ...rest] of events.toSorted(([one], [other]) => one - other)) {
          if (typeof first === 'string') await ask('move', number, frame, controls[first].id, ...rest);
          else await ask('midi', number, frame, first, ...rest);
        }
      },
      /** As the host shows it, after one more block. */
      async control(symbol) {
        await play(128, { rolling: false });
        return (await instance.describe()).controls[symbol];
      },
      async save() {
        await ask('save', number, 'state');
        return readFileSync(join(folder, 'state'));
      },
      async load(bytes) {
        writeFileSync(join(folder, 'state'), bytes);
        await ask('load', number, 'state');
      },
      /** Presses Edit, and gives the address that the browser was sent to. */
      async edit() {
        const before = addressesOpenedIn(folder).length;
        await play(128, { rolling: false });
        await instance.send([0, 'edit', 1]);
        await play(128, { rolling: false });
        return until(() => addressesOpenedIn(folder)[before]);
      },
    };
    return instance;
  }

  return daw;
}

/** A state as DPF frames it, with only the engine's part. */
export function framed(text) {
  const words = ['__dpf_state_begin__', 'instance', text, '__dpf_state_end__', ''];
  return Buffer.concat([Buffer.from(words.join('\0')), Buffer.of(0xfe, 0)]);
}

export function unframed(bytes) {
  const words = bytes.toString().split('\0');
  return words[words.indexOf('instance') + 1];
}

/** The state of an instance that plays a factory patch. */
export function stateFor(id, { parameters, settings, learned, slots = [] } = {}) {
  const factory = JSON.parse(readFileSync(join(ROOT, `presets/${id}.json`), 'utf8'));
  const patch = { ...factory, parameters: { ...factory.parameters, ...parameters } };
  return { format: 1, set: { format: 1, name: 'Test', strips: [{ patch, settings, learned }] }, slots };
}
