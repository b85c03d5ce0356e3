import { css } from "./frame.ts";

/** The list of findings, and all of a finding but its code. */
export const FINDINGS: string = css`
  .findings {
    display: flex;
    height: 100%;
  }
  aside {
    flex: 0 0 clamp(15rem, 22vw, 24rem);
    min-width: 0;
    overflow: hidden auto;
    overflow-anchor: none;
    border-right: 1px solid var(--rule);
    background: var(--card);
  }
  aside a {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-content: center;
    column-gap: .5rem;
    height: 100%;
    padding: 0 .75rem;
    border-bottom: 1px solid var(--rule);
    font-size: 13px;
    outline-offset: -2px;
  }
  aside a > * {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  aside a > :nth-child(even) {
    text-align: right;
  }
  aside b {
    font-weight: 600;
  }
  aside .done b {
    color: var(--faint);
    text-decoration: line-through;
  }
  .detail {
    flex: 1;
    min-width: 0;
    overflow: auto;
    outline: 0;
  }
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: .75rem;
    padding: .75rem 1rem;
  }
  .heading,
  .tools,
  .place,
  .places a {
    display: flex;
    align-items: baseline;
    gap: .25rem .6rem;
    min-width: 0;
  }
  .heading {
    flex-wrap: wrap;
  }
  .heading label,
  .places .figure,
  .tools .files {
    margin-left: auto;
  }
  .place b {
    overflow: hidden;
    font: var(--mono);
    font-weight: 600;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .places,
  .pair {
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--card);
  }
  .places {
    position: relative;
    max-height: 9.5rem;
    overflow: auto;
    font-size: 13px;
  }
  .places a {
    padding: .15rem .6rem;
  }
  .places [href]:hover {
    background: var(--chosen);
  }
  .places .out {
    opacity: .55;
  }
  .side {
    flex: none;
    min-width: .7rem;
    color: var(--edit, var(--faint));
    font-weight: 600;
    font-size: 11px;
    text-transform: uppercase;
  }
  .tools {
    padding: .4rem .6rem;
  }
  .renaming,
  .renaming div {
    display: flex;
    flex-wrap: wrap;
    gap: .25rem .4rem;
    min-width: 0;
    font: var(--mono);
    overflow-wrap: anywhere;
  }
  .renaming mark {
    padding: 0 .3rem;
  }
  .renaming .fold {
    width: auto;
  }
  .heads {
    position: sticky;
    top: 0;
    z-index: 1;
    border-block: 1px solid var(--rule);
    background: var(--page);
    font-size: 13px;
  }
  .heads > div {
    display: flex;
    align-items: baseline;
    gap: .5rem;
    min-width: 0;
    padding: .35rem .6rem;
  }
  .heads .place {
    flex-wrap: wrap;
    row-gap: 0;
  }
  .heads,
  .row {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
  }
  div.right {
    border-left: 1px solid var(--rule);
  }
  .right {
    --edit: var(--added);
  }
  .left {
    --edit: var(--removed);
  }
`;

/** Code: side by side, and as whole files. */
export const CODE: string = css`
  .code,
  .pane,
  code {
    font: var(--mono);
    tab-size: 4;
  }
  [data-line] {
    display: flex;
  }
  [data-line]::before {
    content: attr(data-line);
    flex: 0 0 3.2rem;
    padding-right: .7rem;
    box-sizing: border-box;
    color: var(--faint);
    text-align: right;
  }
  .row code {
    min-width: 0;
    padding-left: var(--hang);
    text-indent: calc(-1 * var(--hang));
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .edited {
    background: color-mix(in srgb, var(--edit) 11%, transparent);
    box-shadow: inset 3px 0 var(--edit);
  }
  .context,
  .blank {
    background: var(--page);
  }
  .context code,
  .outside {
    opacity: .72;
  }
  .moved > .right {
    border-top: 1px dashed var(--accent);
  }
  .fold {
    display: block;
    width: 100%;
    padding: .1rem .6rem;
    border: 0;
    background: var(--chosen);
    color: var(--accent);
  }
  mark {
    border-radius: 3px;
    color: inherit;
  }
  mark.name {
    background: light-dark(hsl(var(--hue) 90% 86%), hsl(var(--hue) 50% 27%));
  }
  mark.edit {
    background: color-mix(in srgb, var(--edit) 26%, transparent);
  }
  mark.slip {
    background: none;
    outline: 1px dashed var(--faint);
  }
  .right mark.slip {
    background: color-mix(in srgb, var(--removed) 25%, transparent);
    outline: 2px solid var(--removed);
  }
  mark.name span {
    color: inherit;
  }
  mark.lit {
    outline: 1px solid var(--text);
  }
  .keyword {
    color: light-dark(#a3238e, #e79bdc);
  }
  .string {
    color: light-dark(#0a6640, #8fd6a8);
  }
  .number {
    color: light-dark(#9a4a00, #f5b971);
  }
  .comment {
    color: var(--faint);
    font-style: italic;
  }
  .type {
    color: light-dark(#0e6a85, #6fcde6);
  }
  .call {
    color: light-dark(#2448c4, #9db9ff);
  }
  .file-pair {
    display: grid;
    grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr) auto minmax(0, 1fr);
    grid-template-areas: "tools tools tools" "a . b" "left ribbons right";
    height: 100%;
  }
  .file-pair .tools {
    grid-area: tools;
    flex-wrap: wrap;
    overflow-wrap: anywhere;
  }
  .head {
    display: flex;
    grid-area: a;
    justify-content: space-between;
    gap: 1rem;
    padding: .3rem .6rem;
    font-size: 13px;
    white-space: nowrap;
  }
  .pane {
    grid-area: left;
    overflow: auto;
    background: var(--card);
    white-space: pre;
  }
  .ribbons ~ .head {
    grid-area: b;
  }
  .ribbons ~ .pane {
    grid-area: right;
  }
  .pane::after {
    content: "";
    display: block;
    height: 80%;
  }
  .chunk {
    min-width: calc(var(--columns) * 1ch + 4rem);
    content-visibility: auto;
  }
  .chunk > div {
    height: var(--line);
  }
  [data-part] {
    background: hsl(var(--hue) 80% 55% / .12);
    cursor: pointer;
  }
  .ribbons {
    grid-area: ribbons;
    height: 100%;
  }
  .ribbons path {
    fill: hsl(var(--hue) 80% 55% / .2);
    cursor: pointer;
  }
  .ribbons .current {
    fill: hsl(var(--hue) 80% 55% / .45);
    stroke: hsl(var(--hue) 70% 45%);
  }
`;
