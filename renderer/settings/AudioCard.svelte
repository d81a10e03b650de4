<script lang="ts">
  import type { DeviceState } from '../../main/devices/device-manager';
  import type { Station } from '../station.svelte';
  import Pick from './Pick.svelte';

  const RATES = [44100, 48000, 88200, 96000, 176400, 192000];
  const BUFFER_SIZES = [32, 64, 128, 256, 512, 1024, 2048, 4096];
  const OUTPUTS = [1, 2, 4, 6, 8, 10, 12, 14, 16];
  const INPUTS = [1, 2, 4, 6, 8, 12, 16, 24, 32];

  const { station, state }: { station: Station; state: DeviceState } = $props();
  const { choice, devices } = $derived(state);

  function names(all: readonly string[]): [string | null, string][] {
    return [[null, 'System default'], ...[...new Set(all)].map((name): [string, string] => [name, name])];
  }

  function devicesWith(side: 'outputChannels' | 'inputChannels'): [string | null, string][] {
    const able = devices.filter((device) => device[side] !== 0 && device.driver === (choice.driver ?? device.driver));
    return names(able.map(({ name }) => name));
  }

  function numbers(all: readonly number[], unit = ''): [number, string][] {
    return all.map((number) => [number, `${number} ${unit}`.trim()]);
  }
</script>

<section class="card" aria-label="Audio">
  <h2>Audio</h2>
  <div class="labelled">
    <Pick
      label="Driver"
      entries={names(state.drivers)}
      value={choice.driver}
      choose={(driver) => station.chooseAudio({ driver, device: null, inputDevice: null })}
    />
    <Pick
      label="Output"
      entries={devicesWith('outputChannels')}
      value={choice.device}
      choose={(device) => station.chooseAudio({ device })}
    />
    <Pick
      label="Output channels"
      entries={numbers(OUTPUTS)}
      value={choice.outputChannels}
      choose={(outputChannels) => station.chooseAudio({ outputChannels })}
    />
    <Pick
      label="Input"
      entries={devicesWith('inputChannels')}
      value={choice.inputDevice}
      choose={(inputDevice) => station.chooseAudio({ inputDevice, inputChannels: choice.inputChannels || 2 })}
    />
    <Pick
      label="Input channels"
      entries={[[0, 'None: the input stays shut'], ...numbers(INPUTS)]}
      value={choice.inputChannels}
      choose={(inputChannels) => station.chooseAudio({ inputChannels })}
    />
    <Pick
      label="Rate"
      entries={[[null, 'Automatic'], ...numbers(RATES, 'Hz')]}
      value={choice.rate}
      choose={(rate) => station.chooseAudio({ rate })}
    />
    <Pick
      label="Buffer"
      entries={[[null, 'Automatic'], ...numbers(BUFFER_SIZES, 'frames')]}
      value={choice.bufferFrames}
      choose={(bufferFrames) => station.chooseAudio({ bufferFrames })}
    />
  </div>
  <div class="foot">
    <p class="note">
      {state.output?.problem ?? state.driverNote ?? 'A smaller buffer answers sooner, and drops out sooner.'}
    </p>
    <button onclick={() => station.send({ kind: 'devices-refresh' })}>Look again</button>
  </div>
</section>

<style>
  .foot {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
    gap: 1rem;
    margin-top: 0.5rem;
  }

  p {
    margin: 0;
  }
</style>
