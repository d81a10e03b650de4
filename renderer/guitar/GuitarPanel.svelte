<script lang="ts">
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Fretboard from './Fretboard.svelte';
  import Workshop from './Workshop.svelte';

  const { station, strip, feed, page }: PanelProps = $props();
</script>

{#if page === 'Workshop'}
  <Workshop {station} {strip} {feed} />
{:else}
  <Panel {station} {feed} inset><Fretboard {station} {strip} {feed} /></Panel>
{/if}
