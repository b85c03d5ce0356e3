/** The tag of a style sheet, which lets the formatter see it. */
export const css = String.raw;

/** The colours, the header and the filters. */
export const FRAME: string = css`
  :root {
    color-scheme: light dark;
    --page: light-dark(#f5f6f8, #111418);
    --card: light-dark(#fff, #1a1e25);
    --rule: light-dark(#d9dde3, #333a45);
    --text: light-dark(#1c2128, #dde2e9);
    --faint: light-dark(#5d6673, #98a2b0);
    --accent: light-dark(#0b5cd5, #79b0ff);
    --chosen: light-dark(#e3edfd, #1f3048);
    --cold: light-dark(#eceff3, #272d36);
    --hot: light-dark(#c2410c, #fb923c);
    --removed: light-dark(#d1242f, #f85149);
    --added: light-dark(#1a7f37, #3fb950);
    --mono: 12px/18px ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  }
  * {
    box-sizing: border-box;
  }
  body {
    display: flex;
    flex-direction: column;
    height: 100dvh;
    margin: 0;
    background: var(--page);
    color: var(--text);
    font: 14px/1.4 system-ui, sans-serif;
  }
  h1,
  h2,
  p,
  ol,
  figure {
    margin: 0;
    padding: 0;
  }
  h1 {
    font-size: 1.15rem;
  }
  h2 {
    font-size: 1rem;
    overflow-wrap: anywhere;
  }
  ol {
    list-style: none;
  }
  a {
    color: inherit;
    text-decoration: none;
  }
  p a,
  figcaption a,
  [role=status] a {
    color: var(--accent);
  }
  input,
  select,
  button {
    font: inherit;
    color: inherit;
  }
  button {
    cursor: pointer;
  }
  label {
    display: inline-flex;
    align-items: center;
    gap: .35rem;
  }
  header,
  form {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: .35rem 1rem;
    padding: .4rem 1rem;
    background: var(--card);
    border-bottom: 1px solid var(--rule);
  }
  nav {
    display: flex;
    flex: 1;
    align-items: center;
    gap: .25rem;
    white-space: nowrap;
  }
  nav a {
    padding: .3rem .7rem;
    border-radius: 6px;
  }
  nav button {
    margin-left: auto;
  }
  [aria-current] {
    background: var(--chosen);
  }
  form {
    font-size: 13px;
  }
  form :is(input:not([type=checkbox]), select),
  .button,
  .chip {
    padding: .15rem .5rem;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--page);
  }
  input[type=search] {
    width: 11rem;
  }
  input[type=number] {
    width: 4.5rem;
  }
  .button {
    white-space: nowrap;
    font-size: 13px;
  }
  .chip {
    display: inline-block;
    background: var(--chosen);
    overflow-wrap: anywhere;
  }
  .tag {
    padding: 0 .45rem;
    border-radius: 1rem;
    background: var(--cold);
    font-size: 12px;
    white-space: nowrap;
  }
  .faint {
    color: var(--faint);
  }
  .figure {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .note {
    padding: 2rem 1rem;
    color: var(--faint);
    text-align: center;
  }
  .path {
    display: inline-flex;
    min-width: 0;
    max-width: 100%;
    white-space: pre;
  }
  bdi {
    direction: ltr;
  }
  .path > * {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .path > .faint {
    flex-shrink: 100000;
    direction: rtl;
  }
  #summary {
    padding: .5rem 1rem;
    border-bottom: 1px solid var(--rule);
    white-space: pre-line;
  }
  [data-view=files] :is(#summary, form),
  [data-view=findings] #summary span {
    display: none;
  }
  [data-view=findings] #summary {
    padding-block: .25rem;
    color: var(--faint);
    font-size: 12px;
  }
  main {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }
  dialog {
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--card);
    color: inherit;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: .4rem 1rem;
  }
  dt {
    font: var(--mono);
    font-weight: bold;
  }
  dd {
    margin: 0;
  }
`;

/** One side lies above the other, and a line that both have is shown once. It goes last. */
export const NARROW: string = css`
  @media (max-width: 64rem) {
    .findings {
      flex-direction: column;
    }
    aside {
      flex: none;
      max-height: 157px;
      border-right: 0;
      border-bottom: 1px solid var(--rule);
    }
  }
  @media (max-width: 44rem) {
    body,
    .findings {
      height: auto;
    }
    main,
    .detail {
      overflow: visible;
    }
    nav button,
    .row .blank,
    .row.same .right {
      display: none;
    }
    form label:has([type=search]) {
      flex: 1 1 40%;
      white-space: nowrap;
    }
    input[type=search] {
      flex: 1;
      width: 0;
    }
    article,
    .overview {
      padding: .5rem;
    }
    .heads,
    .row {
      grid-auto-flow: row;
    }
    .heads > div,
    .row:not(.same) > :not(.context) {
      box-shadow: inset 3px 0 var(--edit);
    }
    .run {
      display: flex;
      flex-direction: column;
    }
    .run .row {
      display: contents;
    }
    div.right {
      order: 1;
      border-left: 0;
    }
    .code:not(.alone) .right.context {
      display: none;
    }
    [data-line]::before {
      flex-basis: 2.7rem;
    }
    .file-pair {
      grid-template: "tools" auto "a" auto "left" 40dvh "b" auto "right" 40dvh / minmax(0, 1fr);
    }
    .ribbons {
      display: none;
    }
  }
`;
