<!-- Which key, and which travel of the controller, chooses each technique. -->
<script lang="ts">
  import { keyName } from '../../engine/dsp/pitch';
  import { keySwitchesOf } from '../../engine/host/mixer/key-switches';
  import type { SessionStrip } from '../../engine/host/sets/session-state';
  import { KEY_COUNT } from '../../engine/midi/messages';

  const { strip }: { strip: SessionStrip } = $props();
  const switches = $derived(keySwitchesOf(strip.patch.instrument));
  const firstKey = $derived(Number(strip.settings.keySwitches));
  const edge = (index: number): number => Math.ceil((index * KEY_COUNT) / switches.length);
</script>

<ol aria-label="Techniques">
  {#each switches as { name }, index (name)}
    <li>
      {#if firstKey > 0 && firstKey + index < KEY_COUNT}<b>{keyName(firstKey + index)}</b>{/if}
      {name}
      {#if strip.settings.techniqueController !== 0}<span class="quiet">{edge(index)}–{edge(index + 1) - 1}</span>{/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 0.3rem;
    margin: 0;
    padding: 0;
    font-size: 0.92rem;
    list-style: none;
  }

  li {
    padding: 0.15rem 0.5rem;
    border-radius: 4px;
    background: var(--well);
  }

  b {
    color: var(--accent);
  }
</style>
