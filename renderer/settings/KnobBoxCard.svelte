<script lang="ts">
  import { onMount } from 'svelte';
  import type { Station } from '../station.svelte';
  import Pick from './Pick.svelte';

  const BAUDS = [9600, 19200, 31250, 38400, 57600, 115200, 230400, 1000000];
  const { station }: { station: Station } = $props();
  const id = $props.id();
  const box = $derived(station.performance?.knobBox);
  const knownPath = $derived(box?.path ?? '');
  let path = $derived(knownPath);
  let baud = $derived(box?.baud ?? 115200);
  let paths = $state.raw<readonly string[]>([]);

  onMount(() =>
    station.listen((update) => {
      if (update.kind === 'serial-ports') paths = update.paths;
    }),
  );

  function connect(): void {
    station.send({ kind: 'rack-knob-box', choice: box ? null : { path: path.trim(), baud } });
  }
</script>

<section class="card" aria-label="Knob box">
  <h2>Serial knob box</h2>
  <div class="labelled">
    <label>
      <span class="quiet">Serial port</span>
      <input
        type="text"
        list={id}
        placeholder="Choose or type a port"
        readonly={Boolean(box)}
        bind:value={path}
        onfocus={() => station.send({ kind: 'devices-list-serial-ports' })}
      />
    </label>
    {#if !box}
      <Pick
        label="Speed"
        entries={BAUDS.map((rate) => [rate, `${rate} baud`])}
        value={baud}
        choose={(rate) => (baud = rate)}
      />
    {/if}
  </div>
  <datalist {id}>
    {#each paths as found (found)}<option value={found}></option>{/each}
  </datalist>
  <p class="note">
    {station.performance?.knobBoxProblem ??
      (box ? `Listening at ${box.baud} baud.` : 'It sends four digits of id and four of value.')}
  </p>
  <button disabled={path.trim() === ''} onclick={connect}>{box ? 'Disconnect' : 'Connect'}</button>
</section>
