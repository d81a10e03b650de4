<!-- For whatever needs an audio input while none is open. -->
<script lang="ts">
  import type { Station } from '../station.svelte';

  const { station, channels, need }: { station: Station; channels: number; need: string } = $props();
  const problem = $derived(station.devices?.choice.inputChannels ? station.devices.output?.problem : null);
</script>

<p class="note">{need}, and no audio input is open. {problem}</p>
<button onclick={() => station.chooseAudio({ inputChannels: Math.max(2, channels) })}>Open the input</button>
