<!-- At a violin's size. The larger instruments are drawn to the same length. -->
<script lang="ts">
  const HALF =
    'M-196 0C-196-44-182-84-138-84C-112-84-100-70-92-72L-80-79C-84-62-70-54-46-54C-20-54-4-66-4-91' +
    'L10-86C22-84 40-104 78-104C138-104 160-56 160 0';
  const F_HOLE = 'M-36-27C-30-40-12-37 0-42C14-48 26-50 34-62C34-46 18-42 3-37C-12-32-26-37-36-27Z';
</script>

<radialGradient id="varnish" gradientUnits="userSpaceOnUse" cx="-5" cy="0" r="190" gradientTransform="scale(1 0.7)">
  <stop offset="0.1" stop-color="#c9772c" />
  <stop offset="0.6" stop-color="#8d3d16" />
  <stop offset="1" stop-color="#481a0b" />
</radialGradient>
{#each [1, -1] as side (side)}
  <g transform="scale(1 {side})">
    <path d="{HALF}v0.3H-196" fill="url(#varnish)" />
    <path d={HALF} fill="none" stroke="#b9702f" stroke-width="1.5" />
    <path d={HALF} fill="none" stroke="#1c0b05" stroke-width="0.9" transform="translate(-0.5 0) scale(0.975 0.95)" />
    <path d={F_HOLE} fill="#130804" />
    <circle cx="-36" cy="-25" r="3.6" fill="#130804" />
    <circle cx="31" cy="-63" r="4.6" fill="#130804" />
  </g>
{/each}
{#each [-364, -377, -390, -403] as x, peg (x)}
  <g
    transform="translate({x} 0) scale(1 {peg % 2 === 0 ? 1 : -1})"
    fill="#3a302e"
    stroke="#ffffff50"
    stroke-width="0.6"
  >
    <path d="M-2 0h4v28h-4z" /><ellipse cy="34" rx="9" ry="8" />
  </g>
{/each}
<g fill="#7d3615" stroke="#b9702f" stroke-width="0.8">
  <path d="M-328-20-410-11v22l82 9z" />
  <rect x="-429" y="-23" width="11" height="46" rx="4" /><rect x="-435" y="-17" width="23" height="34" rx="6" />
  <rect x="-440" y="-10" width="34" height="20" rx="6" />
</g>
<path d="M-352-10-404-6v12l52 4z" fill="#1c0b05" />
<path d="M0-25 52-16M0-8.3 52-5.3M0 8.3 52 5.3M0 25 52 16" stroke="#d9d5cc" stroke-width="0.8" />
<path
  d="M48-21Q43 0 48 21C80 20 110 8 156 6V-6C110-8 80-20 48-21Z"
  fill="#171416"
  stroke="#ffffff22"
  stroke-width="0.6"
/>
<rect x="-2" y="-31" width="4" height="62" rx="1.5" fill="#ead3a2" stroke="#0006" stroke-width="0.6" />
