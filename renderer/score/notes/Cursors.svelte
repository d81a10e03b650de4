<!-- The playhead, and the place of step entry. Each is a share of the width. -->
<script lang="ts">
  const { playhead, cursor }: { playhead: number | undefined; cursor: number | undefined } = $props();
</script>

{#if playhead !== undefined}<i style:left="{100 * playhead}%"></i>{/if}
{#if cursor !== undefined && cursor >= 0 && cursor < 1}<i class="cursor" style:left="{100 * cursor}%"></i>{/if}

<style>
  i {
    position: absolute;
    inset-block: 0;
    width: 2px;
    background: var(--text);
    pointer-events: none;
  }

  .cursor {
    background: var(--good);
  }
</style>
