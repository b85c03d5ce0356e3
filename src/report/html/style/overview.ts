import { css } from "./frame.ts";

/** The charts. */
export const OVERVIEW: string = css`
  .overview {
    display: flex;
    flex-wrap: wrap;
    gap: 1rem;
    padding: 1rem;
  }
  .overview > * {
    flex: 1 1 34rem;
    min-width: 0;
  }
  .overview > .wide {
    flex-basis: 100%;
  }
  .panel {
    padding: .75rem 1rem;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--card);
  }
  .panel > p {
    margin-bottom: .5rem;
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .panel label {
    margin-right: 1rem;
  }
  .scale i {
    display: inline-block;
    width: 5rem;
    height: .7em;
    margin: 0 .3rem;
    background: linear-gradient(90deg in oklab, var(--cold), var(--hot));
  }
  .scale {
    margin-right: .75rem;
    white-space: nowrap;
  }
  .heat {
    background: color-mix(in oklab, var(--hot) calc(var(--heat) * 100%), var(--cold));
  }
  .hot {
    color: light-dark(#fff, #111);
  }
  .heat:hover {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .treemap {
    position: relative;
    height: clamp(18rem, 48vh, 40rem);
  }
  .treemap a {
    position: absolute;
    overflow: hidden;
    border: 1px solid var(--card);
    font-size: 11px;
    line-height: 16px;
    text-indent: 3px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .treemap .folder {
    border-color: var(--rule);
    background: var(--card);
    font-weight: 600;
  }
  .treemap .folder:hover {
    background: var(--chosen);
  }
  .scrolls {
    overflow-x: auto;
  }
  .matrix {
    border-spacing: 2px;
    font-size: 11px;
  }
  .matrix th {
    color: var(--faint);
    font-weight: normal;
  }
  .matrix th[scope] {
    display: flex;
    justify-content: end;
    gap: .4rem;
    color: inherit;
    font-size: 12px;
    line-height: 34px;
    white-space: nowrap;
  }
  .matrix th div {
    max-width: min(15rem, 30vw);
    overflow: hidden;
    direction: rtl;
    text-overflow: ellipsis;
  }
  .matrix th span {
    width: 1.1rem;
    text-align: right;
  }
  .matrix td {
    min-width: 32px;
    padding: 0;
  }
  .matrix tr + tr td {
    background: var(--page);
  }
  .matrix a {
    display: block;
    line-height: 34px;
    text-align: center;
  }
  .matrix .own a {
    color: var(--faint);
  }
  .ranking a {
    display: flex;
    align-items: center;
    gap: 1rem;
    padding: .1rem .3rem .25rem;
    background: linear-gradient(90deg, var(--hot) var(--share), transparent 0) bottom / 100% 2px
      no-repeat;
    font-size: 13px;
    line-height: 1.25;
  }
  .ranking li + li {
    margin-top: .2rem;
  }
  .ranking a:hover {
    background-color: var(--chosen);
  }
  .ranking .label {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  .histogram {
    display: flex;
    gap: 2px;
    height: 10rem;
    margin-bottom: 1.3rem;
    border-bottom: 1px solid var(--rule);
  }
  .histogram a {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    justify-content: end;
    min-width: 0;
    font-size: 10px;
    text-align: center;
  }
  .histogram a:hover {
    background: var(--chosen);
  }
  .histogram i {
    min-height: 2px;
    background: var(--faint);
  }
  .histogram .above i {
    background: var(--hot);
  }
  .histogram [data-tick]::after {
    content: attr(data-tick);
    position: absolute;
    top: 100%;
    color: var(--faint);
    font-size: 11px;
  }
  .clusters {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(17rem, 100%), 1fr));
    gap: .75rem;
  }
  figure {
    padding: .5rem;
    border: 1px solid var(--rule);
    border-radius: 6px;
  }
  figure line {
    stroke: var(--hot);
    stroke-opacity: calc(var(--heat) * .8);
  }
  figure :is(line, g) {
    cursor: pointer;
  }
  figure line:hover {
    stroke: var(--accent);
  }
  figure circle {
    fill: var(--accent);
    stroke: var(--card);
  }
  figure text {
    fill: var(--text);
    stroke: var(--card);
    stroke-width: 3;
    paint-order: stroke;
    font-size: 12px;
    text-anchor: middle;
  }
  @media (min-width: 50rem) {
    figure.large {
      grid-area: span 2 / span 2;
    }
  }
`;
