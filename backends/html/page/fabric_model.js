// A placed design, unpacked from its columns. A cell's number also names the net that it drives.
import {distanceToSegment, rowsOf, sum, upTo} from './numbers.js';

// fabric_data.cpp has both in the same order.
export const kTileKinds = {corner: 0, logic: 1, io: 2, hole: 3, block: 4};
export const kCellKinds = [
  {label: 'LUT', colour: 'map-lut'},
  {label: 'flip-flop', colour: 'map-register'},
  {label: 'LUT and flip-flop', colour: 'map-register'},
  {label: 'input', colour: 'map-pad', isPad: true},
  {label: 'output', colour: 'map-pad', isPad: true, isOutput: true},
  {label: 'inout', colour: 'map-pad', isPad: true},
  {label: 'adder', colour: 'map-adder'},
  {label: 'adder and flip-flop', colour: 'map-adder'},
  {label: 'inputs of a block', colour: 'map-block-pin'},
  {label: 'output of a block', colour: 'map-block-pin'},
  {label: 'flip-flop in a block', colour: 'map-register'},
];

function listsFrom(pairs, count, key) {
  const lists = upTo(count).map(() => []);
  for (let i = 0; i < pairs.length; i += 2) lists[pairs[i + key]].push(pairs[i + 1 - key]);
  return lists;
}

/** Every net's lines in flat arrays: there may be hundreds of thousands. */
class WireTable {
  constructor(stream, nets) {
    this.points = new Int32Array(stream.length);
    this.firstLine = new Int32Array(nets + 1);
    this.firstPoint = [0];
    this.netOf = [];
    this.boxes = [];
    let [at, filled, x, y] = [0, 0, 0, 0];
    for (let net = 0; net < nets; ++net) {
      for (let lines = stream[at++]; lines > 0; --lines) {
        let [left, bottom, right, top] = [Infinity, Infinity, 0, 0];
        for (let points = stream[at++]; points > 0; --points) {
          this.points[filled++] = x += stream[at++];
          this.points[filled++] = y += stream[at++];
          left = Math.min(left, x);
          bottom = Math.min(bottom, y);
          right = Math.max(right, x);
          top = Math.max(top, y);
        }
        this.boxes.push(left, bottom, right, top);
        this.firstPoint.push(filled);
        this.netOf.push(net);
      }
      this.firstLine[net + 1] = this.netOf.length;
    }
  }

  linesOf(net) {
    const first = this.firstLine[net];
    return upTo(this.firstLine[net + 1] - first).map((i) =>
      this.points.subarray(this.firstPoint[first + i], this.firstPoint[first + i + 1]));
  }

  /** Calls `visit(net, first, end)` with the range in `points` of each line that meets the box. */
  forEachIn({left, bottom, right, top}, visit) {
    const {boxes, netOf, firstPoint} = this;
    for (let line = 0, i = 0; line < netOf.length; ++line, i += 4) {
      if (boxes[i] <= right && boxes[i + 1] <= top &&
          boxes[i + 2] >= left && boxes[i + 3] >= bottom)
        visit(netOf[line], firstPoint[line], firstPoint[line + 1]);
    }
  }

  /** The nearest within `reach`, or -1. */
  netAt(x, y, reach) {
    let [found, nearest] = [-1, reach];
    const box = {left: x - reach, bottom: y - reach, right: x + reach, top: y + reach};
    this.forEachIn(box, (net, first, end) => {
      for (let i = first; i + 2 < end; i += 2) {
        const distance = distanceToSegment(x, y, ...this.points.subarray(i, i + 4));
        if (distance < nearest) [found, nearest] = [net, distance];
      }
    });
    return found;
  }
}

export class FabricModel {
  constructor(data) {
    Object.assign(this, data);
    const count = data.names.length;
    this.routed = data.capacity.length > 0;
    this.wires = new WireTable(data.wires, count);
    this.readers = listsFrom(data.connections, count, 0);
    this.drivers = listsFrom(data.connections, count, 1);
    this.controlled = listsFrom(data.controls, count, 0);
    this.controllers = listsFrom(data.controls, count, 1);
    this.shared = (data.shared || [])
        .map((row) => ({line: row.slice(0, 4), tile: row[4], nets: row.slice(5)}));
    this.cellsByTile = new Map();
    for (let cell = 0; cell < count; ++cell) {
      const tile = this.tileOf(cell);
      if (!this.cellsByTile.has(tile)) this.cellsByTile.set(tile, []);
      this.cellsByTile.get(tile).push(cell);
    }
    this.hardSiteOver = new Map(data.hardSites.flatMap((site) =>
      upTo(site.height).map((row) => [site.lowest + row * data.width, site])));
    for (const slots of [this.elementSlots, this.padSlots]) slots.places = rowsOf(slots.offsets, 2);
  }

  kindOf(cell) {
    return kCellKinds[this.kinds[cell]];
  }

  centreOf(cell) {
    return [this.centres[2 * cell], this.centres[2 * cell + 1]];
  }

  halfSideOf(cell) {
    const slots = this.kindOf(cell).isPad ? this.padSlots : this.elementSlots;
    return (this.hardSiteOver.get(this.tileOf(cell)) || slots).side / 2;
  }

  /** The net that a cell drives, or that an output takes off the fabric. */
  netOf(cell) {
    return this.kindOf(cell).isOutput ? this.drivers[cell][0] : cell;
  }

  /** -1 off the fabric. */
  tileAt(x, y) {
    const [column, row] = [Math.floor(x / this.tile), Math.floor(y / this.tile)];
    const inside = column >= 0 && row >= 0 && column < this.width && row < this.height;
    return inside ? row * this.width + column : -1;
  }

  tileOf(cell) {
    return this.tileAt(this.centres[2 * cell], this.centres[2 * cell + 1]);
  }

  tileCentre(tile) {
    return [tile % this.width, Math.floor(tile / this.width)].map((i) => (i + 0.5) * this.tile);
  }

  tileName(tile) {
    return `(${tile % this.width}, ${Math.floor(tile / this.width)})`;
  }

  cellsIn(tile) {
    return this.cellsByTile.get(tile) || [];
  }

  tileMilliwatts(tile) {
    return sum(this.cellsIn(tile).map((cell) => this.nanowatts[cell])) / 1e6;
  }

  /** Channel `2 * tile` lies above the tile, and the next to its right. */
  channelUse(channel) {
    return this.used[channel] / this.capacity[channel] || 0;
  }

  /** Of the channels on its four sides together. */
  tileUse(tile) {
    const sides = [2 * tile, 2 * tile + 1, 2 * (tile - this.width), 2 * tile - 1];
    const total = (column) => sum(sides.map((channel) => column[channel] || 0));
    return total(this.used) / total(this.capacity) || 0;
  }

  /** -1 where there is none. */
  channelAt(x, y) {
    const near = (at) => Math.abs(at - Math.round(at / this.tile) * this.tile) < this.channel;
    if (near(x) === near(y)) return -1;
    const channel = near(x) ? 2 * this.tileAt(x - this.tile / 2, y) + 1 :
                              2 * this.tileAt(x, y - this.tile / 2);
    return this.capacity[channel] > 0 ? channel : -1;
  }
}
