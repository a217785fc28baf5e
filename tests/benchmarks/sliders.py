"""From a key press to a repainted picture: every panel against its floor, and beside `interact`.

The floor is the trip through Jupyter and the browser with nothing drawn: a slider that swaps two
ready copies of the panel's picture.
"""

import statistics
import tempfile
from pathlib import Path

import lab_browser
import lab_server
import nbformat

from neutrolab.workbook import folder

# A last cell for any notebook. It finds the live panels, and gives each a twin and a floor.
COMPANIONS = """
def _companions():
    import gc
    import ipywidgets
    import matplotlib.pyplot as plt
    from IPython.display import display
    from neutrolab.display import Panel

    def twin(panel):
        def plot(**values):
            fig, ax = plt.subplots(figsize=panel.figure.get_size_inches(), dpi=panel.figure.dpi)
            text = panel.draw(ax, **values)
            if ax.get_legend_handles_labels()[1]:
                ax.legend()
            plt.show()
            print(text)
        copies = {name: control._widget() for name, control in panel._given.items()}
        return ipywidgets.interactive(plot, **copies)

    def floor(panel):
        ready = [bytes(panel._image.value), bytes(panel._image.value) + b"0"]
        knob, image = ipywidgets.IntSlider(), ipywidgets.Image(value=ready[0])
        knob.observe(lambda change: setattr(image, "value", ready[change.new % 2]), "value")
        return ipywidgets.VBox([knob, image])

    for i, panel in enumerate(x for x in gc.get_objects() if type(x) is Panel):
        panel.widget.add_class(f"timed-{i}")
        display(twin(panel).add_class(f"twin-{i}"), floor(panel).add_class(f"floor-{i}"))

_companions()
"""
NUMBER = "box => [...box.classList].find(x => x.startsWith('timed-'))?.slice(6)"
# Move a control back and forth, and time each move until its picture is on the screen. Sliders
# are tried first, then buttons and menus; the first control that changes the picture is taken.
MEASURE = """async box => {
    const pause = ms => new Promise(done => setTimeout(done, ms));
    const all = selector => [...box.querySelectorAll(selector)];
    const slide = handle => {
        const atTop = +handle.ariaValueNow >= +handle.ariaValueMax;
        return back => handle.dispatchEvent(new KeyboardEvent(
            'keydown', {key: back != atTop ? 'ArrowLeft' : 'ArrowRight', bubbles: true}));
    };
    const press = group => {
        const on = group.querySelector('button.mod-active');
        const off = group.querySelector('button:not(.mod-active)');
        return back => (back ? on : off).click();
    };
    const choose = menu => {
        const first = menu.selectedIndex;
        return back => {
            menu.selectedIndex = back ? first : (first + 1) % menu.length;
            menu.dispatchEvent(new Event('change', {bubbles: true}));
        };
    };
    const repaint = async act => {
        const before = box.querySelector('img').src, start = performance.now();
        act();
        while (performance.now() - start < 10000) {
            const image = box.querySelector('img');
            if (image && image.src != before && image.complete) {
                await new Promise(requestAnimationFrame);
                return performance.now() - start;
            }
            await pause(1);
        }
        return null;
    };
    const moves = [
        ...all('.noUi-handle').map(slide),
        ...all('.widget-toggle-buttons').map(press),
        ...all('select').map(choose),
    ];
    for (const move of moves) {
        const times = [];
        while (times.length < 16 && !times.includes(null)) {
            times.push(await repaint(() => move(times.length % 2 == 1)));
            await pause(250);
        }
        if (!times.includes(null)) return times.slice(2);
    }
    throw new Error('no control repaints the picture');
}"""


def milliseconds(box):
    box.locator("img").scroll_into_view_if_needed()
    return statistics.median(box.evaluate(MEASURE))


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


def time_panels(page, name):
    """Yield the time of each panel on the page, of its floor and of its twin, and late pictures."""
    for place, panel in enumerate(page.locator(".neutrolab-panel").all(), start=1):
        number = panel.evaluate(NUMBER)
        ours = milliseconds(panel)
        floor = milliseconds(page.locator(f".floor-{number}"))
        twin = milliseconds(page.locator(f".twin-{number}"))
        print(
            f"{f'{name}, panel {place}':<36}{ours:>7.1f} ms  floor {floor:>5.1f} ms "
            f"({ours - floor:>+6.1f} ms, {ours / floor:.1f}x)  interact {twin:>6.1f} ms",
            flush=True,
        )
        late = 0
        if panel.locator(".noUi-handle").count():
            panel.scroll_into_view_if_needed()
            late = frames_after_a_drag(page, panel)
        yield ours, floor, twin, late


def run():
    if not lab_browser.CHROMIUM:
        print("No Chromium was found, so the sliders are left out.")
        return
    rows = []
    with (
        tempfile.TemporaryDirectory() as home,
        lab_server.serve(Path(home)) as server,
        lab_browser.chromium() as browser,
    ):
        page = lab_browser.lab(browser, server)
        for path in folder.notebooks(server.book):
            notebook = nbformat.read(path, 4)
            notebook.cells.append(nbformat.v4.new_code_cell(COMPANIONS))
            nbformat.write(notebook, path)
            with lab_browser.notebook(page, path.name):
                lab_browser.run_all(page)
                rows += time_panels(page, path.stem)
    panels, floors, twins, late = zip(*rows, strict=True)
    summary = {f"the {len(rows)} panels": panels, "their floors": floors, "under interact": twins}
    for what, times in summary.items():
        median = statistics.median(times)
        print(f"{what}: {min(times):.0f} to {max(times):.0f} ms, median {median:.0f} ms")
    print(f"Pictures that arrive after a drag ends: at most {max(late)}")
