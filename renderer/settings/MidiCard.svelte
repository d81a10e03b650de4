<script lang="ts">
  import type { ProgramMode } from '../../engine/host/sets/programs';
  import type { DeviceState } from '../../main/devices/device-manager';
  import type { Station } from '../station.svelte';
  import Pick from './Pick.svelte';

  const MODES: [ProgramMode, string][] = [
    ['patches', 'Choose patches'],
    ['sets', 'Choose sets'],
    ['off', 'Are ignored'],
  ];
  const { station, devices }: { station: Station; devices: DeviceState } = $props();
</script>

<section class="card" aria-label="MIDI">
  <h2>MIDI inputs</h2>
  {#each devices.midiPorts as { name, wanted, connected } (name)}
    <label class="row">
      <input
        type="checkbox"
        bind:checked={() => wanted, (wanted) => station.send({ kind: 'devices-want-midi-port', name, wanted })}
      />
      {name}
      <span class="quiet push">
        {connected ? 'Connected' : wanted ? 'Waiting until it is free' : 'Left to other programs'}
      </span>
    </label>
  {:else}
    <p class="note">{devices.midiProblem ?? 'None. A keyboard connects by itself when you plug it in.'}</p>
  {/each}
  <div class="labelled">
    <Pick
      label="New inputs"
      entries={[
        ['take', 'Connect by themselves'],
        ['leave', 'Are left to other programs'],
      ]}
      value={devices.takesNewMidiPorts ? 'take' : 'leave'}
      choose={(way) => station.send({ kind: 'devices-take-new-midi-ports', take: way === 'take' })}
    />
    <Pick
      label="Program changes"
      entries={MODES}
      value={station.performance?.programChanges ?? 'off'}
      choose={(mode) => station.send({ kind: 'rack-programs', mode })}
    />
  </div>
  <p class="note">The Library shows each number. Once you have favourite patches, only they are counted.</p>
</section>

<style>
  label {
    min-height: 2.25rem;
  }
</style>
