// A virtual sound card: a private PulseAudio server with a null sink, which takes samples in real time.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, startProgram, until } from './command';
import { need, onPath } from './tools';

const RATE = 48000;

function hasPulsePlugin() {
  return ['', ...readdirSync('/usr/lib')].some((folder) =>
    existsSync(join('/usr/lib', folder, 'alsa-lib/libasound_module_pcm_pulse.so')),
  );
}

export async function startSoundCard(folder, skip, onEnd, { needsNaudiodon = true } = {}) {
  need(
    skip,
    onPath('pulseaudio') && onPath('parec') && hasPulsePlugin(),
    'sudo apt install pulseaudio pulseaudio-utils libasound2-plugins',
  );
  need(
    skip,
    !needsNaudiodon || existsSync(join(ROOT, 'node_modules/naudiodon/build/Release/naudiodon.node')),
    'sudo apt install build-essential libasound2-dev && npm rebuild naudiodon',
  );
  const socket = join(folder, 'pulse.sock');
  rmSync(socket, { force: true });
  const environment = { PULSE_SERVER: `unix:${socket}`, ALSA_CONFIG_PATH: join(folder, 'asound.conf') };
  writeFileSync(
    environment.ALSA_CONFIG_PATH,
    [
      'pcm.!default { type pulse }',
      'ctl.!default { type pulse }',
      'pcm.spare { type pulse }',
      // Two inputs: one that sensors are played into, and one with a cable from the output.
      'pcm.sensors { type pulse device sensors.monitor }',
      'pcm.cable { type pulse device card.monitor }',
      // The packaged driver lists only devices that are described.
      ...['spare', 'sensors', 'cable'].map((name) => `pcm.${name}.hint { show on description ${name} }`),
    ].join('\n'),
  );
  const env = {
    ...process.env,
    ...environment,
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  };
  const flags = '-n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --realtime=no --high-priority=no'.split(' ');
  const modules = [
    ...['card', 'sensors'].map(
      (name) => `module-null-sink sink_name=${name} rate=${RATE} channels=2 format=float32le norewinds=1`,
    ),
    `module-native-protocol-unix socket=${socket} auth-anonymous=1`,
  ];
  const server = startProgram('pulseaudio', [...flags, ...modules.flatMap((module) => ['-L', module])], { env }, onEnd);
  await until(
    () => existsSync(socket),
    () => `PulseAudio: ${server.output.stderr}`,
  );

  const chunks = [];
  const recorder = spawn(
    'parec',
    `-d card.monitor --format=float32le --rate=${RATE} --channels=1 --latency-msec=10`.split(' '),
    { env },
  );
  recorder.stdout.on('data', (chunk) => chunks.push(chunk));
  onEnd(() => recorder.kill());
  await until(() => chunks.length > 0);

  const recording = () => {
    const bytes = Uint8Array.from(Buffer.concat(chunks));
    return new Float32Array(bytes.buffer, 0, bytes.length >> 2);
  };
  return {
    environment,
    server,
    /** Plays a WAV file into the input called "sensors". */
    feed: (file) => startProgram('paplay', ['-d', 'sensors', file], { env }, onEnd).ended,
    /** Waits for a sound, and gives that many seconds of it. */
    async hear(seconds) {
      const samples = await until(() => {
        const all = recording();
        const onset = all.findIndex((sample) => Math.abs(sample) > 1e-3);
        return onset >= 0 && all.length > onset + seconds * RATE && all.subarray(onset, onset + seconds * RATE);
      }, 'a sound from the card');
      return { rate: RATE, samples };
    },
  };
}
