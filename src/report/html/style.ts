/** The page's style sheet. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f7f9, #14171c);
  --card: light-dark(#fff, #1d2129);
  --rule: light-dark(#d9dde3, #343b47);
  --faint: light-dark(#5d6673, #9aa4b2);
  --bar: light-dark(#d9662b, #e8895a);
}
* { box-sizing: border-box; }
body {
  display: grid;
  grid-template: auto minmax(0, 1fr) / 19rem minmax(0, 1fr);
  height: 100vh;
  margin: 0;
  background: var(--page);
  font: 14px/1.4 system-ui, sans-serif;
}
header { grid-column: 1 / -1; padding: .75rem 1rem; background: var(--card); border-bottom: 1px solid var(--rule); }
h1 { display: inline; margin-right: .75rem; font-size: 1.3rem; }
h2, h3 { margin: 0; font-size: 1em; }
#summary { display: inline; }
form { display: flex; align-items: baseline; flex-wrap: wrap; gap: .5rem 1.25rem; margin-top: .5rem; }
input, select, button { font: inherit; }
#path { width: min(24rem, 70vw); }
input[type=number] { width: 5rem; }
button { cursor: pointer; }
aside, main { overflow: auto; padding: .75rem 1rem; }
aside { border-right: 1px solid var(--rule); }
ol { margin: .5rem 0; padding: 0; list-style: none; }
li button { width: 100%; padding: .3rem; border: 0; background: none; text-align: left; overflow-wrap: anywhere; }
li button:hover { background: var(--card); }
small, #count { color: var(--faint); }
#count { margin: 0; }
li small { display: block; }
.bar { display: block; height: 4px; background: linear-gradient(90deg, var(--bar) var(--share), var(--rule) 0); }
article { margin: .75rem 0; background: var(--card); border: 1px solid var(--rule); border-radius: 6px; }
article > h3, .renaming, .places > * { padding: .4rem .75rem; }
.renaming { display: flex; flex-wrap: wrap; gap: .25rem .5rem; padding-top: 0; }
.renaming, .code { font: 12px/1.5 ui-monospace, monospace; }
.places { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); border-block: 1px solid var(--rule); background: var(--page); overflow-wrap: anywhere; }
.places select { display: block; max-width: 100%; margin-top: .25rem; }
.code { display: grid; grid-template-columns: repeat(2, 3.5rem minmax(0, 1fr)); padding: .4rem 0; tab-size: 4; }
.code > div { white-space: pre-wrap; overflow-wrap: anywhere; }
.code > .number { padding-right: .75rem; color: var(--faint); text-align: right; user-select: none; }
.code > .right { border-left: 1px solid var(--rule); }
.code > button { grid-column: 1 / -1; border: 0; background: var(--page); color: var(--faint); }
mark { border-radius: 3px; color: inherit; background: light-dark(hsl(var(--hue) 85% 83%), hsl(var(--hue) 55% 30%)); }
@media (max-width: 60rem) {
  body { display: block; height: auto; }
  aside { max-height: 12rem; border-right: 0; }
}
`;
