"""From a key press to a repainted picture: every panel beside the same plot under `interact`."""

import statistics
import tempfile
from pathlib import Path

import lab_browser
import lab_server
import nbformat
from timing import report

from neutrolab.workbook import folder

TWINS = """
import gc, ipywidgets, matplotlib.pyplot as plt

def twin(panel):
    def plot(**values):
        fig, ax = plt.subplots(figsize=panel.figure.get_size_inches(), dpi=90)
        text = panel.draw(ax, **values)
        if ax.get_legend_handles_labels()[1]:
            ax.legend()
        plt.show()
        print(text)
    keys = ("options", "index", "min", "max", "step", "value", "description")
    copies = {name: type(x)(**{k: getattr(x, k) for k in keys if x.has_trait(k)
                               and not (k == "value" and x.has_trait("index"))})
              for name, x in panel.controls.items()}
    ipywidgets.interact(plot, **copies)

panels = [x for x in gc.get_objects() if type(x) is show.Panel]
made = list(ipywidgets.widgets.widget._instances)
for panel in sorted(panels, key=lambda x: made.index(x.widget.model_id)):
    twin(panel)

# The floor: a slider that swaps two ready pictures, and so costs only transport and painting.
ready = [bytes(panel._image.value), bytes(panel._image.value) + b"0"]
knob, image = ipywidgets.IntSlider(), ipywidgets.Image(value=ready[0])
knob.observe(lambda change: setattr(image, "value", ready[change.new % 2]), "value")
ipywidgets.VBox([knob, image]).add_class("floor")
"""
# Move the first control back and forth, and time each move until its picture is on the screen.
MEASURE = """async box => {
    const handle = box.querySelector('.noUi-handle'), times = [];
    const buttons = box.querySelectorAll('.widget-toggle-buttons button');
    const frame = () => new Promise(requestAnimationFrame);
    for (let i = 0; i < 16; i++) {
        const before = box.querySelector('img').src, start = performance.now();
        const key = i % 2 ? 'ArrowLeft' : 'ArrowRight';
        if (handle) handle.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
        else buttons[i % 2 ? 0 : 2].click();
        for (let image; !((image = box.querySelector('img')) && image.src != before && image.complete);) {
            if (performance.now() - start > 20000) throw new Error('no repaint');
            await new Promise(done => setTimeout(done, 1));
        }
        await frame();
        times.push(performance.now() - start);
        await new Promise(done => setTimeout(done, 250));
    }
    return times.slice(2);
}"""


def frames_after_a_drag(page, panel):
    """Drag the first slider to and fro, and count the pictures that arrive after letting go."""
    track, handle = (panel.locator(x).first.bounding_box() for x in (".noUi-base", ".noUi-handle"))
    y = handle["y"] + handle["height"] / 2
    page.mouse.move(handle["x"] + handle["width"] / 2, y)
    page.mouse.down()
    for share in (1, 0, 1, 0.5):
        page.mouse.move(track["x"] + share * track["width"], y, steps=25)
    panel.evaluate(
        """box => document.addEventListener('mouseup', () => {
            box.frames = 0;
            new MutationObserver(() => box.frames++)
                .observe(box.querySelector('img'), {attributeFilter: ['src']});
        }, {once: true, capture: true})"""
    )
    page.mouse.up()
    page.wait_for_timeout(1500)
    return panel.evaluate("box => box.frames")


def run():
    if not lab_browser.CHROMIUM:
        print("No Chromium was found, so the sliders are left out.")
        return
    with (
        tempfile.TemporaryDirectory() as home,
        lab_server.serve(Path(home)) as server,
        lab_browser.chromium() as browser,
    ):
        late, floors = [], []
        for path in folder.notebooks(server.book):
            notebook = nbformat.read(path, 4)
            notebook.cells.append(nbformat.v4.new_code_cell(TWINS))
            nbformat.write(notebook, path)
            with lab_browser.notebook(browser, server, path.name) as page:
                lab_browser.run_all(page)
                panels, twins = page.locator(".neutrolab-panel"), page.locator(".widget-interact")
                for i in range(path.read_text(encoding="utf-8").count("<Panel:")):
                    medians = []
                    for box in (panels.nth(i), twins.nth(i)):
                        box.locator("img").scroll_into_view_if_needed()
                        medians.append(statistics.median(box.evaluate(MEASURE)) / 1000)
                    report(f"{path.stem}, panel {i + 1}", medians[0], "interact", medians[1], 3)
                    if panels.nth(i).locator(".noUi-handle").count():
                        panels.nth(i).scroll_into_view_if_needed()
                        late.append(frames_after_a_drag(page, panels.nth(i)))
                floor = page.locator(".floor")
                floor.scroll_into_view_if_needed()
                floors += floor.evaluate(MEASURE)
        print(
            f"With nothing to compute or draw, a repaint takes {statistics.median(floors):.1f} ms"
        )
        print(f"Pictures that arrive after a drag ends: at most {max(late)}")
