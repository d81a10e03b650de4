<script lang="ts" module>
  const STAR = 'm8 1.8 1.9 4 4.3.6-3.1 3 .8 4.4L8 11.7l-3.9 2.1.8-4.4-3.1-3 4.3-.6z';
  const LINES = {
    undo: 'M5.5 3 2.5 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
    redo: 'm10.5 3 3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9',
    left: 'M10 3 5 8l5 5',
    right: 'm6 3 5 5-5 5',
    close: 'm4 4 8 8m0-8-8 8',
    add: 'M8 3v10M3 8h10',
    star: STAR,
    panic: 'M2 6v4h2.5L8 13V3L4.5 6zm9 0 3.5 4m0-4L11 10',
    learn: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M4.7 8h.1m6.4 0h.1M8 4.7v.1M5.6 5.7h.1m4.6 0h.1M8 12v2',
  };
  const SOLIDS = {
    play: 'M4.5 3v10L13 8z',
    stop: 'M4 4h8v8H4z',
    record: 'M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8',
    starred: STAR,
  };
  const PATHS = { ...LINES, ...SOLIDS };
</script>

<script lang="ts">
  const { name }: { name: keyof typeof PATHS } = $props();
</script>

<svg class="icon" class:solid={name in SOLIDS} viewBox="0 0 16 16" aria-hidden="true"><path d={PATHS[name]} /></svg>

<style>
  svg {
    width: 1.15rem;
    height: 1.15rem;
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.4;
  }

  .solid {
    fill: currentColor;
  }
</style>
