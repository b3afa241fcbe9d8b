// The critical path and the slacks. `panel` shows a fabric.
import {bar, slackHistogram} from './charts.js';
import {card, el, legendKey, nameEl, note, table} from './dom.js';
import {counted, percent, sum, whole} from './numbers.js';

function pathCard(panel) {
  const {model} = panel.scene;
  const {path, halfCycle} = model.timing;
  const inWires = sum(path.map((stage) => stage.wireNs));
  const total = inWires + sum(path.map((stage) => stage.cellNs));
  let arrival = 0;
  const rows = path.map(({cell, wireNs, cellNs}) => {
    const before = arrival;
    arrival += wireNs + cellNs;
    return [panel.link(cell), model.kindOf(cell).label, panel.scene.sourceOf(cell),
      model.tileName(model.tileOf(cell)),
      ...[wireNs, cellNs, arrival].map((time) => time.toFixed(3)),
      bar([['', before], ['series-1', wireNs], ['series-0', cellNs]], total)];
  });
  return card('path', 'Critical path',
      el('div', {class: 'legend'},
          `${total.toFixed(3)} ns through ${counted(path.length, 'cell')}`,
          halfCycle && ', from one edge of the clock to the other',
          legendKey('series-1', `wires ${percent(inWires, total)}`),
          legendKey('series-0', `logic ${percent(total - inWires, total)}`)),
      table([['Cell'], ['Kind'], ['Source'], ['Tile', 'number'], ['Wire', 'number'],
        ['Logic', 'number'], ['Arrival', 'number'], ['', 'wide']], rows));
}

function slackCard(panel, clocks) {
  const {endpoints, slackPs, constrained} = panel.scene.model.timing;
  const late = slackPs.filter((slack) => slack < 0).length;
  return card('slack', 'Slack',
      note(`${counted(endpoints.length, 'endpoint')}, against `,
          constrained ? `the design's period; ${whole(late)} late.` : 'the critical path.',
          ' Click a bar to mark its cells.'),
      slackHistogram(slackPs, (chosen) =>
        panel.reveal(chosen.sort((a, b) => slackPs[a] - slackPs[b]).map((i) => endpoints[i]))),
      clocks.length > 0 && table(
          [['Clock'], ['Flip-flops', 'number'], ['Shortest period', 'number']],
          clocks.map((clock) =>
            [nameEl(clock.name), whole(clock.ffs), `${clock.period_ns.toFixed(3)} ns`])));
}

export function timingCards({fabric, report}, panel) {
  if (!fabric || !fabric.timing || fabric.timing.path.length === 0) return [];
  return [pathCard(panel), slackCard(panel, report.timing ? report.timing.clocks : [])];
}
