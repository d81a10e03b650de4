<!-- One titled graph under the instrument. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import Canvas from './Canvas.svelte';

  const { note, ...canvas }: ComponentProps<typeof Canvas> & { note?: string } = $props();
</script>

<figure>
  <figcaption class="clipped">{canvas.label} <span>{note}</span></figcaption>
  <div><Canvas {...canvas} /></div>
</figure>

<style>
  figure {
    display: grid;
    flex: 1;
    grid-template: auto 1fr / minmax(0, 1fr);
    min-width: 0;
    margin: 0;
  }

  figcaption {
    padding-bottom: 0.15rem;
    font-size: 0.8rem;
    font-weight: 550;
  }

  span {
    margin-left: 0.3rem;
    color: var(--quiet);
    font-weight: 400;
  }

  div {
    position: relative;
  }
</style>
