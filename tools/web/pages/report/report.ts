/** Draws the report that the page holds. */
import type { Report, RunSection, SweepSection } from '../../../simulate/report/contract.js';
import { byId, html } from '../dom.js';
import { runParts } from './run.js';
import { sweepParts } from './sweep.js';

function sectionOf(section: SweepSection | RunSection): HTMLElement {
  const parts = section.kind === 'sweep' ? sweepParts(section) : runParts(section);
  return html('section', {}, html('h2', {}, section.title), html('p', {}, section.about), ...parts);
}

const { title, method, command, sections } = JSON.parse(byId('report').textContent) as Report;
document.title = title;
document.body.append(
  html('header', {}, html('h1', {}, title), html('p', {}, `${method} To reproduce it:`), html('pre', {}, command)),
  ...sections.map(sectionOf),
);
