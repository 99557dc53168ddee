import pytest


@pytest.fixture(autouse=True)
def pyplot():
    pytest.importorskip("matplotlib").use("agg")
    pyplot = pytest.importorskip("matplotlib.pyplot")
    yield pyplot
    pyplot.close("all")


@pytest.fixture
def drawn():
    """Find the one artist of a panel that has a label."""

    def find(ax, label):
        (artist,) = (each for each in ax.get_children() if each.get_label() == label)
        return artist

    return find


@pytest.fixture
def edges(drawn):
    """Return a band's distinct x, and its lower and upper edge at each."""

    def find(ax, label):
        points = drawn(ax, label).get_paths()[0].vertices
        xs = sorted(set(points[:, 0]))
        heights = [points[points[:, 0] == x, 1] for x in xs]
        return xs, [min(y) for y in heights], [max(y) for y in heights]

    return find


@pytest.fixture
def words():
    """Return all the text of a figure, with its lines joined."""

    def collect(figure):
        texts = figure.findobj(lambda artist: hasattr(artist, "get_text"))
        return " | ".join(text.get_text().replace("\n", " ") for text in texts)

    return collect


@pytest.fixture
def render():
    """Draw for real, which is when missing letters, bad markup and bad limits show."""
    return lambda figure: figure.canvas.draw()
