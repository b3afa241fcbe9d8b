// A placed design on the map. Its items are cells, each with the net that it drives.
import {el, facts, legendKey, legendRamp, nameEl, note, shortList} from './dom.js';
import {FabricModel, kTileKinds} from './fabric_model.js';
import {FabricPainter, kPixelsForWires} from './fabric_painter.js';
import {boxAround, counted, largest, percent, powerText, rowsOf, sum, tally, upTo}
  from './numbers.js';
import {seriesName} from './theme.js';

const kMostListed = 8;

export class FabricScene {
  constructor({fabric, fileNames, report}) {
    const model = this.model = new FabricModel(fabric);
    this.painter = new FabricPainter(model);
    this.fileNames = fileNames;
    this.instanceNames = model.instances ? report.power.instances.map(({name}) => name) : [];
    this.bounds = [0, 0, model.width * model.tile, model.height * model.tile];
    this.closest = model.tile * 0.7;
    this.neighbourhood = model.tile * 3;
    this.names = model.names.concat(model.aliases);
    this.prompt = 'Find a net or a cell';
    this.modes = ['Layout', model.routed && 'Congestion', model.nanowatts && 'Power',
      model.timing && 'Criticality', model.parts && 'Partition'].filter(Boolean);
    this.mode = 'Layout';
    this.pathSwitch = {label: 'Critical path', on: Boolean(model.timing)};
    this.faultSwitch = {label: 'Faults', on: model.routed && !model.timing};
    this.switches = [this.pathSwitch, this.faultSwitch].filter((each) => each.on);
  }

  itemNamed(index) {
    const cells = this.model.names.length;
    return index < cells ? index : this.model.aliasOwners[index - cells];
  }

  nameOf(cell) {
    return this.model.names[cell];
  }

  /** '' at the top, and where it is not known. */
  instanceOf(cell) {
    const place = this.model.instances ? this.model.instances[cell] : 0;
    return place > 0 ? this.instanceNames[place] : '';
  }

  sourceOf(cell) {
    const [file, line] = this.model.sources.slice(2 * cell, 2 * cell + 2);
    return line > 0 ? `${this.fileNames[file]}:${line}` : '';
  }

  cellsInside(instance) {
    return upTo(this.model.names.length)
        .filter((cell) => `${this.instanceOf(cell)}.`.startsWith(`${instance}.`));
  }

  paint(pen) {
    this.painter.paint(pen, this.mode);
    if (this.pathSwitch.on) this.painter.paintPath(pen);
    if (!this.faultSwitch.on) return;
    pen.use('map-ground', 0.4).cover();
    this.painter.paintFaults(pen);
  }

  /** The path would hide a heat map. */
  setMode(mode) {
    this.mode = mode;
    this.pathSwitch.on = mode === 'Layout' && Boolean(this.model.timing);
  }

  paintPicked(pen, cells) {
    const {model, painter} = this;
    if (cells.length === 1) painter.paintNet(pen, model.netOf(cells[0]));
    for (const cell of cells) painter.paintCell(pen.use('map-picked'), cell, 5);
    if (cells.length === 1) painter.paintRing(pen.use('map-picked'), cells[0]);
  }

  legend() {
    const {model} = this;
    const keys = {
      Layout: () => [legendKey('map-lut', 'LUT'), legendKey('map-register', 'flip-flop'),
        model.kinds.some((_, cell) => model.kindOf(cell).colour === 'map-adder') &&
            legendKey('map-adder', 'adder'),
        model.hardSites.length > 0 && legendKey('map-block-pin', 'hard block'),
        legendKey('map-pad', 'pad'), legendKey('map-wire', model.routed ? 'wires' : 'connections')],
      Congestion: () => legendRamp('Wires in use', '0%', '100%'),
      Power: () => legendRamp('Dynamic power of a tile with the nets that it drives', '0',
          `${powerText(this.painter.hottest)} or more`),
      Criticality: () => legendRamp('Longest path through a cell', 'short', 'critical'),
      Partition: () => upTo(Math.min(largest(model.parts) + 1, kMostListed))
          .map((part) => legendKey(seriesName(part), `block ${part}`)),
    };
    return [keys[this.mode](),
      model.tiles.includes(kTileKinds.hole) && legendKey('map-hole', 'obstacle'),
      this.pathSwitch.on && legendKey('map-critical', 'critical path'),
      this.faultSwitch.on &&
          legendKey('map-fault', model.unreachable ? 'no path' : 'wires and pins that nets share')];
  }

  itemAt(x, y, scale) {
    const {model} = this;
    const cells = model.cellsIn(model.tileAt(x, y));
    const gaps = cells.map((cell) => {
      const [centreX, centreY] = model.centreOf(cell);
      return Math.max(Math.abs(x - centreX), Math.abs(y - centreY)) - model.halfSideOf(cell);
    });
    const least = Math.min(...gaps);
    if (least * scale <= 3) return cells[gaps.indexOf(least)];
    const showsWires = this.mode === 'Layout' && scale * model.tile >= kPixelsForWires;
    return showsWires ? model.wires.netAt(x, y, 4 / scale) : -1;
  }

  hintAt(x, y) {
    const {model} = this;
    const [tile, channel] = [model.tileAt(x, y), model.channelAt(x, y)];
    if (channel >= 0) return `${model.used[channel]} of ${model.capacity[channel]} wires in use`;
    if (tile < 0) return '';
    return [`tile ${model.tileName(tile)}`,
      model.hardSiteOver.has(tile) && model.hardSiteOver.get(tile).name,
      this.mode === 'Power' && powerText(model.tileMilliwatts(tile)),
      this.mode === 'Congestion' && `${percent(model.tileUse(tile))} of the wires round it`,
    ].filter(Boolean).join(': ');
  }

  boxOf(cells) {
    const {model} = this;
    if (cells.length > 1) return boxAround(cells.map((cell) => model.centreOf(cell)));
    const net = model.netOf(cells[0]);
    const ends = [net, ...model.readers[net], ...model.controlled[net]];
    return boxAround(ends.map((cell) => model.centreOf(cell))
        .concat(model.wires.linesOf(net).flatMap((line) => rowsOf(line, 2))));
  }

  tileLink(tile, panel) {
    const centre = this.model.tileCentre(tile);
    return nameEl(this.model.tileName(tile), () => panel.viewport.show([...centre, ...centre]));
  }

  faultLists(panel) {
    const {model} = this;
    const tiles = tally(model.shared.map(({tile}) => tile));
    const row = (link) => ([key, count]) => [link(key), note(`${count} shared`)];
    return [
      shortList('No path between', model.unreachable || [], (cell) => panel.link(cell)),
      shortList('Worst tiles', tiles, row((tile) => this.tileLink(tile, panel)), kMostListed),
      shortList('Nets in conflict', tally(model.shared.flatMap(({nets}) => nets)),
          row((net) => panel.link(net)), kMostListed)];
  }

  overview(panel) {
    const {model} = this;
    if (model.routed && !model.timing)
      return [el('h2', {}, 'Where routing failed'), this.faultLists(panel)];
    const top = (keys, weigh) => keys.map((key) => [key, weigh(key)])
        .filter(([, weight]) => weight > 0).sort((a, b) => b[1] - a[1]).slice(0, kMostListed);
    const cells = upTo(model.names.length);
    const netRow = (noun) => ([net, count]) => [panel.link(net), note(counted(count, noun))];
    if (!model.routed) {
      return [el('h2', {}, 'Placed, not routed'),
        shortList('Most read', top(cells, (net) => model.readers[net].length), netRow('reader'))];
    }
    const fullest = largest(upTo(model.used.length).map((channel) => model.channelUse(channel)));
    return [el('h2', {}, 'Routing'),
      facts([['Channel use', percent(sum(model.used), sum(model.capacity))],
        ['Fullest channel', percent(fullest)]]),
      shortList('Busiest tiles', top([...model.cellsByTile.keys()], (tile) => model.tileUse(tile)),
          ([tile, use]) => [this.tileLink(tile, panel), note(percent(use))]),
      shortList('Longest nets', top(cells, (net) => model.wirelengths[net]), netRow('tile'))];
  }

  inspect(cell, panel) {
    const {model} = this;
    const {timing} = model;
    const endpoint = timing ? timing.endpoints.indexOf(cell) : -1;
    const shared = model.shared.filter(({nets}) => nets.includes(cell));
    const list = (heading, cells) => shortList(heading, [...new Set(cells)],
        (other) => [panel.link(other), note(model.tileName(model.tileOf(other)))]);
    return [
      facts([
        ['Kind', model.kindOf(cell).label],
        ['Also', model.aliases.filter((_, i) => model.aliasOwners[i] === cell).join(', ')],
        ['Instance', this.instanceOf(cell)],
        ['Tile', this.tileLink(model.tileOf(cell), panel)],
        ['Source', this.sourceOf(cell)],
        ['Wirelength', model.routed && counted(model.wirelengths[model.netOf(cell)], 'tile')],
        ['Criticality', timing && percent(timing.criticality[cell], 1000)],
        ['Slack', endpoint >= 0 && `${(timing.slackPs[endpoint] / 1000).toFixed(3)} ns`],
        ['Dynamic power', model.nanowatts && powerText(model.nanowatts[cell] / 1e6)],
        ['Block', model.parts && model.parts[cell] >= 0 && String(model.parts[cell])]]),
      list('In conflict with', shared.flatMap(({nets}) => nets).filter((net) => net !== cell)),
      list('Reads', model.drivers[cell]),
      list('Clocked or reset by', model.controllers[cell]),
      list('Read by', model.readers[cell]),
      list('Clocks or resets', model.controlled[cell])];
  }
}
