// Paints a fabric, with more detail the closer it is seen.
import {kTileKinds} from './fabric_model.js';
import {largest, rowsOf, tally} from './numbers.js';
import {seriesName} from './theme.js';

// The pixels that a tile needs for each.
export const kPixelsForWires = 34;
const kPixelsForCells = 22;
const kPixelsForSlots = 60;
const kPixelsOfCellForName = 44;
const kShareAboveScale = 0.02;

export class FabricPainter {
  constructor(model) {
    this.model = model;
    if (!model.nanowatts) return;
    // A few tiles drive very large nets, and would leave all others cold.
    const powers = [...model.cellsByTile.keys()].map((tile) => model.tileMilliwatts(tile));
    this.hottest = powers.sort((a, b) => b - a)[Math.floor(powers.length * kShareAboveScale)] || 0;
  }

  /** Calls `visit(tile, x, y)` for those in sight. */
  forEachTile(pen, visit) {
    const {tile, width, height} = this.model;
    const first = (edge) => Math.max(0, Math.floor(edge / tile) - 1);
    for (let row = first(pen.bottom); row < height && row * tile <= pen.top; ++row) {
      for (let column = first(pen.left); column < width && column * tile <= pen.right; ++column)
        visit(row * width + column, (column + 0.5) * tile, (row + 0.5) * tile);
    }
  }

  /** From 0 to 1, or null in a mode that is no heat map. */
  heatOf(tile, mode) {
    const {model} = this;
    if (mode === 'Congestion') return model.tileUse(tile);
    if (mode === 'Power') return model.tileMilliwatts(tile) / this.hottest || 0;
    if (mode !== 'Criticality') return null;
    return largest(model.cellsIn(tile).map((cell) => this.cellHeat(cell)));
  }

  /** Squared, to spread out the paths that matter. */
  cellHeat(cell) {
    return (this.model.timing.criticality[cell] / 1000) ** 2;
  }

  paint(pen, mode) {
    const pixels = pen.scale * this.model.tile;
    if (pixels < kPixelsForCells) {
      this.forEachTile(pen, (tile, x, y) => this.paintFarTile(pen, mode, tile, x, y));
      if (mode === 'Layout') this.paintChannels(pen, mode, true);
      return;
    }
    this.paintChannels(pen, mode, pixels < kPixelsForWires);
    this.forEachTile(pen, (tile, x, y) => this.paintBody(pen, mode, tile, x, y));
    if (pixels >= kPixelsForWires && mode === 'Layout') this.paintWires(pen);
    this.forEachTile(pen, (tile) => {
      for (const cell of this.model.cellsIn(tile)) {
        this.useCellColour(pen, mode, cell);
        this.paintCell(pen, cell);
      }
    });
  }

  /** An obstacle takes the channels inside it. */
  paintHole(pen, tile, x, y) {
    const {model} = this;
    const [left, right, down, up] = [-1, 1, -model.width, model.width].map((step) =>
      model.tiles[tile + step] === kTileKinds.hole ? model.tile / 2 : model.body);
    pen.use('map-hole')
        .box(x + (right - left) / 2, y + (up - down) / 2, (left + right) / 2, (down + up) / 2);
  }

  /** The tiles of a tall block join across the channels between them. */
  paintBlock(pen, tile, x, y) {
    const {model} = this;
    const [down, up] = [-model.width, model.width].map((step) =>
      model.hardSiteOver.get(tile + step) === model.hardSiteOver.get(tile) ?
          model.tile / 2 : model.body);
    pen.box(x, y + (up - down) / 2, model.body, (down + up) / 2);
  }

  paintFarTile(pen, mode, tile, x, y) {
    const {model} = this;
    const kind = model.tiles[tile];
    if (kind === kTileKinds.corner) return;
    const heat = this.heatOf(tile, mode);
    if (kind === kTileKinds.hole) {
      this.paintHole(pen, tile, x, y);
    } else if (heat !== null) {
      pen.useHeat(heat).box(x, y, model.tile / 2);
    } else if (kind === kTileKinds.block) {
      const {lowest, height} = model.hardSiteOver.get(tile);
      const isUsed = model.cellsIn(lowest + (height - 1) * model.width).length > 0;
      this.paintBlock(pen.use(isUsed ? 'map-block-pin' : 'map-block'), tile, x, y);
    } else {
      // A tile fills up from its foot, with a band for each colour.
      pen.use('map-tile').box(x, y, model.body);
      const slots = kind === kTileKinds.io ? model.padSlots : model.elementSlots;
      const half = model.body / slots.places.length;
      let foot = y - model.body;
      for (const [colour, count] of tally(model.cellsIn(tile).map((c) => this.colourOf(c, mode)))) {
        pen.use(colour).box(x, foot + count * half, model.body, count * half);
        foot += 2 * count * half;
      }
    }
  }

  paintBody(pen, mode, tile, x, y) {
    const {model} = this;
    const kind = model.tiles[tile];
    if (kind === kTileKinds.corner) return;
    if (kind === kTileKinds.hole) {
      this.paintHole(pen, tile, x, y);
    } else if (mode === 'Power') {
      pen.useHeat(this.heatOf(tile, mode)).box(x, y, model.tile * 0.46);
    } else if (kind === kTileKinds.block) {
      this.paintBlock(pen.use('map-block'), tile, x, y);
    } else {
      pen.use('map-tile').box(x, y, model.body);
      if (pen.scale * model.tile < kPixelsForSlots) return;
      const slots = kind === kTileKinds.io ? model.padSlots : model.elementSlots;
      for (const [dx, dy] of slots.places) pen.use('map-slot').box(x + dx, y + dy, slots.side / 2);
    }
  }

  /** From afar, a channel's shade stands for its wires. */
  paintChannels(pen, mode, shaded) {
    const {model} = this;
    if (!model.routed || mode === 'Power') return;
    const half = model.tile / 2;
    this.forEachTile(pen, (tile, x, y) => {
      for (const vertical of [0, 1]) {
        if (model.capacity[2 * tile + vertical] === 0) continue;
        const use = model.channelUse(2 * tile + vertical);
        let reach = model.body;
        if (mode === 'Congestion') {
          pen.useHeat(use);
        } else if (mode === 'Layout' && shaded) {
          pen.use('map-wire', 0.04 + 0.5 * Math.min(use, 1));
        } else {
          pen.use('map-channel');
          reach = half + model.channel;
        }
        if (vertical) pen.box(x + half, y, model.channel, reach);
        else pen.box(x, y + half, reach, model.channel);
      }
    });
  }

  paintWires(pen) {
    const {wires, routed, channel, capacity} = this.model;
    this.tracks = this.tracks || largest(capacity, 1);
    const track = routed ? 2 * channel * pen.scale / this.tracks : 0;
    pen.use('map-wire', Math.max(0.3, Math.min(0.3 + track / 3, 0.9)));
    // Lines no wider than a pixel are much the quickest to draw.
    const width = track > 3 ? Math.min(track / 2, 2.5) : 1 / devicePixelRatio;
    wires.forEachIn(pen, (net, first, end) => pen.line(wires.points, width, first, end));
  }

  colourOf(cell, mode) {
    if (mode === 'Layout') return this.model.kindOf(cell).colour;
    return this.model.parts[cell] >= 0 ? seriesName(this.model.parts[cell]) : 'map-hole';
  }

  useCellColour(pen, mode, cell) {
    if (mode === 'Layout' || mode === 'Partition') pen.use(this.colourOf(cell, mode));
    else if (mode === 'Criticality') pen.useHeat(this.cellHeat(cell));
    else pen.use('ink', 0.14);
  }

  /** With the end of its name, if there is room. It is at least `leastPixels` wide. */
  paintCell(pen, cell, leastPixels = 0) {
    const [x, y] = this.model.centreOf(cell);
    const half = Math.max(this.model.halfSideOf(cell), leastPixels / 2 / pen.scale);
    pen.box(x, y, half);
    const pixels = 2 * half * pen.scale;
    if (pixels < kPixelsOfCellForName) return;
    const [name, room] = [this.model.names[cell], Math.floor(pixels / 6.5)];
    pen.use(pen.context.globalAlpha < 1 ? 'ink' : 'map-ground')
        .text(name.length > room ? `…${name.slice(1 - room)}` : name, x, y, 11);
  }

  /** Each on a wider line of the ground's colour. */
  paintBold(pen, lines, colour) {
    const width = pen.scale * this.model.tile < kPixelsForCells ? 1.75 : 2.5;
    for (const line of lines) pen.use('map-ground', 0.7).line(line, width + 2);
    for (const line of lines) pen.use(colour).line(line, width);
  }

  paintPath(pen) {
    const {path} = this.model.timing;
    this.paintBold(pen, path.map((stage) => stage.line), 'map-critical');
    for (const stage of path) this.paintCell(pen.use('map-critical'), stage.cell, 3);
    for (const stage of path.length > 0 ? [path[0], path[path.length - 1]] : [])
      this.paintRing(pen.use('map-critical'), stage.cell);
  }

  paintRing(pen, cell) {
    const radius = Math.max(9, 1.8 * this.model.halfSideOf(cell) * pen.scale);
    pen.dot(...this.model.centreOf(cell), radius, 2);
  }

  paintFaults(pen) {
    const {model} = this;
    const width = Math.max(1.5, Math.min(pen.scale * model.tile / 40, 3));
    pen.use('map-fault');
    for (const {line} of model.shared) {
      if (line[0] === line[2] && line[1] === line[3]) pen.dot(line[0], line[1], 1.5 * width);
      else pen.line(line, width);
    }
    if (!model.unreachable) return;
    const ends = model.unreachable.map((cell) => model.centreOf(cell));
    this.paintBold(pen, [ends.flat()], 'map-fault');
    for (const cell of model.unreachable) this.paintRing(pen, cell);
  }

  /** With a line inside each tile, between the net's pin and its cells. */
  paintNet(pen, net) {
    const {model} = this;
    const lines = model.wires.linesOf(net);
    const pins = new Map();
    for (const [x, y] of model.routed ? lines.flatMap((line) => rowsOf(line, 2)) : []) {
      const tile = model.tileAt(x, y);
      const [centreX, centreY] = model.tileCentre(tile);
      if (Math.max(Math.abs(x - centreX), Math.abs(y - centreY)) <= model.body)
        pins.set(tile, [x, y]);
    }
    const [home, source] = [model.tileOf(net), model.centreOf(net)];
    pen.use('map-picked', 0.8);
    if (pins.has(home)) pen.line([...source, ...pins.get(home)], 1.25);
    for (const cell of model.readers[net]) {
      const from = model.tileOf(cell) === home ? source : pins.get(model.tileOf(cell));
      if (from) pen.line([...from, ...model.centreOf(cell)], 1.25);
    }
    this.paintBold(pen, lines, 'map-picked');
    for (const cell of [net, ...model.readers[net], ...model.controlled[net]])
      this.paintCell(pen.use(model.kindOf(cell).colour), cell, 4);
  }
}
