<!-- The bass drum's batter head, with its pedal. -->
<script lang="ts">
  const { radius, finish }: { radius: number; finish: string } = $props();
  const CLAWS = 10;
  const SHELL = 'M-100 0-90-34A90 84 0 0 1 90-34L100 0z';
</script>

<g transform="scale({radius / 100} {(0.97 * radius) / 100})">
  <path d="M-80 40-112 104M80 40 112 104" stroke="#9a9ca3" stroke-width="4" stroke-linecap="round" />
  <path d={SHELL} fill={finish} stroke="#17171a" stroke-width="5" />
  <path d={SHELL} fill="url(#round)" />
  <circle r="100" fill="url(#film)" stroke="#1b1b1e" stroke-width="11" />
  <circle r="100" fill="none" stroke={finish} stroke-width="4" />
  <circle r="80" fill="none" stroke="#00000018" stroke-width="9" />
  {#each { length: CLAWS }, claw}
    <rect x="93" y="-5" width="16" height="10" rx="3" fill="url(#chrome)" transform="rotate({(360 * claw) / CLAWS})" />
  {/each}
  <path d="M-17 106V58h34v48" fill="none" stroke="#4c4e55" stroke-width="5" stroke-linejoin="round" />
  <path d="M0 58V14" stroke="#7d7f85" stroke-width="3" />
  <rect x="-10" y="-4" width="20" height="22" rx="7" fill="#3a3b40" />
  <path d="M-9 72h18l7 42h-32z" fill="url(#chrome)" stroke="#0008" />
</g>
