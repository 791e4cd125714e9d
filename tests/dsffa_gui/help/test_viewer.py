import pytest
from PySide6.QtCore import Qt, QUrl

from dsffa_gui.help.viewer import HelpViewer


@pytest.fixture
def viewer(qtbot, tmp_path):
    filler = "Filler.\n\n" * 200
    pages = {
        "index": "# Manual\n\n[Zebra](zebra.md#the-last-part) and [Ant](ant.md)",
        "ant": "# Ant\n\nA größer firefly.\n\n| a | b |\n| --- | --- |\n| 1 | 2 |\n",
        "zebra": f"# Zebra\n\n{filler}## The `last` part\n\nFirefly, firefly.\n\n{filler}",
    }
    for name, text in pages.items():
        (tmp_path / f"{name}.md").write_text(text, encoding="utf-8")
    viewer = HelpViewer(folder=tmp_path)
    qtbot.addWidget(viewer)
    viewer.show()
    return viewer


def listed(viewer):
    return [viewer.contents.item(row).text().split("\n")[0] for row in range(viewer.contents.count())]


def test_it_opens_on_the_index_which_orders_the_contents(viewer):
    assert viewer.browser.toPlainText().startswith("Manual")
    assert listed(viewer) == ["Manual", "Zebra", "Ant"]


def test_a_link_leads_to_its_heading_and_back(qtbot, viewer):
    browser = viewer.browser
    place = browser.cursorRect(browser.document().find("Zeb")).center()
    qtbot.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert viewer.contents.currentItem().text() == "Zebra"
    assert 0 <= browser.cursorRect(browser.document().find("last")).top() < 80
    qtbot.mouseClick(viewer.back, Qt.MouseButton.LeftButton)
    assert browser.toPlainText().startswith("Manual")


def test_a_dead_link_leaves_the_page(viewer):
    viewer.browser.anchorClicked.emit(QUrl("../nowhere.md"))
    assert viewer.browser.toPlainText().startswith("Manual")


def test_search_ranks_pages_and_marks_the_words(qtbot, viewer):
    qtbot.keyClicks(viewer.search, "FIREFLY")
    assert listed(viewer) == ["Zebra (2)", "Ant (1)"]
    assert len(viewer.browser.extraSelections()) == 2
    viewer.search.setText("größer")
    assert viewer.browser.textCursor().selectedText() == "größer"
    viewer.search.setText("(no such")
    assert listed(viewer) == ["No page has these words."]
