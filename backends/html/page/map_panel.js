// The map with its tools. It shows any scene, which is an object with:
//   bounds, closest, neighbourhood          its box, the least to see, and the room round a pick
//   names, itemNamed(index), prompt         what can be searched for; an item is a number
//   modes, mode, setMode(mode), switches    ways to paint it; a switch is {label, on}
//   paint(pen), paintPicked(pen, items), legend()
//   itemAt(x, y, scale), hintAt(x, y), boxOf(items), nameOf(item)
//   overview(panel), inspect(item, panel)   what stands beside the map
import {el, nameEl, note, refill, shortList} from './dom.js';
import {whole} from './numbers.js';
import {SearchBox} from './search.js';
import {Viewport} from './viewport.js';

export class MapPanel {
  constructor(scene, theme) {
    this.scene = scene;
    this.viewport = new Viewport(scene, theme, this);
    this.search = new SearchBox(scene.names, scene.prompt,
        (chosen) => this.reveal([...new Set(chosen.map((i) => scene.itemNamed(i)))]));
    this.inspector = el('aside', {'class': 'inspector', 'aria-live': 'polite'});
    this.legend = el('div', {class: 'legend'});
    this.pressedWhen = new Map();
    this.element = el('section', {class: 'card map', id: 'map'}, this.toolbar(),
        el('div', {class: 'stage'}, this.viewport.element, this.inspector), this.legend);
    theme.onChange = () => this.viewport.repaint();
    document.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') this.pick([]);
      if (event.key !== '/' || event.target === this.search.input) return;
      event.preventDefault();
      this.search.input.select();
    });
    this.refresh();
    this.pick([]);
  }

  toolbar() {
    const {scene, viewport} = this;
    const toggle = (label, isPressed, change) => {
      const button = el('button', {name: label, onclick: () => {
        change();
        this.refresh();
      }}, label);
      this.pressedWhen.set(button, isPressed);
      return button;
    };
    const tool = (label, name, onclick) => el('button', {name, title: name, onclick}, label);
    const group = (buttons) => buttons.length > 0 && el('div', {class: 'group'}, buttons);
    return el('div', {class: 'toolbar'}, this.search.element,
        scene.modes.length > 1 && group(scene.modes.map((mode) =>
          toggle(mode, () => scene.mode === mode, () => scene.setMode(mode)))),
        group(scene.switches.map((it) => toggle(it.label, () => it.on, () => (it.on = !it.on)))),
        group([tool('−', 'Zoom out', () => viewport.zoom(1 / 2)),
          tool('+', 'Zoom in', () => viewport.zoom(2)),
          tool('Fit', 'Show all', () => viewport.show(scene.bounds))]));
  }

  refresh() {
    this.pressedWhen.forEach((isPressed, button) =>
      button.setAttribute('aria-pressed', isPressed()));
    refill(this.legend, this.scene.legend());
    this.viewport.repaint();
  }

  /** The item's name, which reveals it when it is clicked. */
  link(item) {
    return nameEl(this.scene.nameOf(item), () => this.reveal([item]));
  }

  pick(items) {
    this.picked = items;
    if (items.length === 0) {
      refill(this.inspector, this.scene.overview(this),
          note('Drag to pan, scroll to zoom and click to pick. / searches and Esc clears.'));
    } else if (items.length === 1) {
      refill(this.inspector, el('h2', {class: 'name'}, this.scene.nameOf(items[0])),
          this.scene.inspect(items[0], this));
    } else {
      refill(this.inspector, el('h2', {}, `${whole(items.length)} marked`),
          shortList('Names', items, (item) => this.link(item), 200));
    }
    this.inspector.scrollTop = 0;
    this.viewport.redraw();
  }

  reveal(items) {
    this.pick(items);
    if (items.length > 0) this.viewport.show(this.scene.boxOf(items));
    this.element.scrollIntoView({block: 'nearest'});
  }

  clickAt(x, y, scale) {
    const item = this.scene.itemAt(x, y, scale);
    this.pick(item < 0 ? [] : [item]);
  }

  hintAt(x, y, scale) {
    const item = this.scene.itemAt(x, y, scale);
    const lines = [item >= 0 && this.scene.nameOf(item), this.scene.hintAt(x, y)];
    return lines.filter(Boolean).join('\n');
  }

  paintOverlay(pen) {
    if (this.picked.length === 0) return;
    pen.use('map-ground', 0.6).cover();
    this.scene.paintPicked(pen, this.picked);
  }
}
