<!-- The part of the keyboard that an instrument hears, so that splits and layers can be seen side by side. -->
<script lang="ts">
  import { KEY_COUNT } from '../../engine/midi/messages';

  const { lowest, highest }: { lowest: number; highest: number } = $props();
</script>

<svg viewBox="0 0 {KEY_COUNT} 1" preserveAspectRatio="none" aria-hidden="true">
  <rect x={lowest} width={Math.max(0, highest + 1 - lowest)} height="1" />
</svg>

<style>
  svg {
    width: 100%;
    height: 3px;
    margin-top: 0.3rem;
    background: var(--line);
    fill: var(--accent);
  }
</style>
