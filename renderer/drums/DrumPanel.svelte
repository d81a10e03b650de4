<script lang="ts">
  import Panel from '../display/Panel.svelte';
  import type { PanelProps } from '../display/scene';
  import Kit from './Kit.svelte';
  import Sensors from './Sensors.svelte';

  const { station, strip, feed, page }: PanelProps = $props();
</script>

<Panel {station} {feed}>
  {#if page === 'Sensors'}<Sensors {station} {strip} {feed} />{:else}<Kit {station} {strip} {feed} />{/if}
</Panel>
